using AsmDsl.Tests.AllMachines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

/// <summary>The steps of the tutorial that come before its sample is complete, and the mistakes that it has its reader make.</summary>
public class TutorialTests
{
    private static readonly string Page = File.ReadAllText(SamplePrograms.PathOf("docs/your-own-machine.md")).ReplaceLineEndings("\n");
    private static readonly List<string> Parts = ManualTests.Blocks(Page, "machine");
    private static readonly List<string> Programs = ManualTests.Blocks(Page, "asm");
    private static readonly List<string> Messages = ManualTests.Blocks(Page, "text");

    [Fact]
    public void TheFirstPartRunsTheFirstProgram() => Assert.Equal("42\n", Described.From(Parts[0]).Assemble(Programs[0]).Run("21").Output);

    [Fact]
    public void TheMistakesGiveTheMessagesThatAreShown()
    {
        var overlap = Assert.Single(Described.Read(Parts[0].Replace("0010 rd", "0001 rd")).Mistakes);
        var range = Assert.Single(Described.From(Parts[0]).Assemble(Programs[0].Replace("in    r0", "li    r0, 300")).Diagnostics);

        Assert.Equal(Messages[0].TrimEnd(), overlap.ToString().Replace("test.machine", "pebble.machine"));
        Assert.Equal(Messages[1].TrimEnd(), range.ToString().Replace("1.asm", "twice.asm"));
    }

    [Fact]
    public void ACheckedRunCatchesTheUseOfAPreservedRegister()
    {
        var program = Described.From(string.Concat(Parts)).Assemble(Programs[1].Replace("r2", "r4"));
        var simulator = program.Load(new RunOptions { Checked = true });

        var fault = Assert.Throws<MachineFaultException>(() => simulator.Call<short>("times", (short)9, (short)0));

        Assert.Equal(FaultKind.RegisterNotRestored, fault.Kind);
    }
}
