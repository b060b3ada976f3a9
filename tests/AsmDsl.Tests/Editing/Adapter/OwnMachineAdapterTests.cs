using AsmDsl.Tests.Cli;

namespace AsmDsl.Tests.Editing.Adapter;

public class OwnMachineAdapterTests
{
    private const string Seven = " li r0, 7\n out r0\n halt\n";

    [Theory]
    [InlineData("toy.machine", "; @machine toy", null)]
    [InlineData("toy.machine", ";", null)]
    [InlineData("machines/toy.machine", "; @machine toy", null)]
    [InlineData("machines/toy.machine", ";", "toy")]
    [InlineData("machines/toy.machine", ";", "machines/toy.machine")]
    public void AProgramForADescribedMachineIsDebugged(string description, string heading, string? machine)
    {
        using var shell = OwnMachineTests.WithToy();
        using var client = new TestDebugClient();
        Directory.CreateDirectory(client.Folder.PathOf("machines"));
        client.Folder.Write("p.csproj", "<Project />");
        client.Folder.Write(description, shell.Read("toy.machine"));
        client.Launch($"{heading}\n{Seven}", new { machine });
        client.Break(3);
        Assert.Equal("breakpoint", client.Move("configurationDone"));
        Assert.StartsWith("7", client.Evaluate("r0"));
        client.Move("continue");
        Assert.Equal("7\n", client.Printed());
    }

    [Fact]
    public void TheNewMachinesRoutineCanBeCalled()
    {
        using var shell = OwnMachineTests.WithToy();
        using var client = new TestDebugClient();
        client.Folder.Write("toy.machine", shell.Read("toy.machine"));
        client.Launch(shell.Read("toy.asm"), new { routine = "Triangle", arguments = (int[])[100], @checked = true });
        client.Move("configurationDone");
        Assert.Contains("5050", client.Printed("console") + client.Printed());
    }
}
