using AsmDsl.Machines;
using AsmDsl.Semantics;
using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Editing.Adapter;

/// <summary>A real program of each machine id, debugged over the protocol beside a plain simulator that runs the same.</summary>
public class AdapterOnEveryMachineTests
{
    private const string Input = "12\n18\n5\n0\n";
    private const int Steps = 6;

    public static TheoryData<string> Ids => [.. MachineCatalogue.Ids];

    [Theory]
    [MemberData(nameof(Ids))]
    public void SteppingOnAndBackFollowsTheSimulator(string id)
    {
        using var client = Launch(id, out var simulator);
        List<long> path = [simulator.Pc];
        for (var i = 0; i < Steps; i++)
        {
            simulator.Step();
            path.Add(simulator.Pc);
            Assert.Equal("step", client.Move("stepIn", "instruction"));
            Assert.Equal(simulator.Pc, PcOf(client));
        }

        var registers = client.Variables(client.Scope("Registers"));
        var all = simulator.Processor.Machine.Registers.All;
        foreach (var register in all.Where(each => each is { Role: RegisterRole.General, Width: >= 8 }))
        {
            var expected = simulator.GetRegister<System.Numerics.BigInteger>(register.Name);
            Assert.Equal($"{expected}", ((string)registers[register.Name]["value"]!).Split(' ')[0]);
        }

        for (var i = Steps - 1; i >= 0; i--)
        {
            Assert.Equal(i == 0 ? "entry" : "step", client.Move("stepBack", "instruction"));
            Assert.Equal(path[i], PcOf(client));
        }
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void ABreakpointStopsBothWaysAndTheOutputIsTheSimulators(string id)
    {
        using var client = Launch(id, out var simulator);
        var firstLine = client.Line;
        while (simulator.Location.Line == firstLine || simulator.Location.Path != client.Program)
        {
            simulator.Step();
        }

        var line = simulator.Location.Line;
        Assert.Equal(line, (int)client.Break(line)["line"]!);
        Assert.Equal("breakpoint", client.Move("continue"));
        Assert.Equal(simulator.Pc, PcOf(client));
        Assert.Equal("step", client.Move("stepIn"));
        Assert.Equal("breakpoint", client.Move("reverseContinue"));
        Assert.Equal(line, client.Line);
        Assert.Equal("entry", client.Move("reverseContinue"));

        var shownBefore = client.Printed().Length;
        client.Break(line, "pc != pc");
        client.Type("^D");
        var outcome = client.Move("continue");
        var fault = Record.Exception(simulator.Continue) as MachineFaultException;
        var expected = fault?.Kind switch
        {
            null => $"exited {simulator.Continue().ExitCode}",
            FaultKind.StepLimit => "pause",
            _ => "exception",
        };
        Assert.Equal(expected, outcome);
        Assert.Equal(simulator.Output, client.Printed()[shownBefore..]);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void CodeAndMemoryCanBeViewedAndEdited(string id)
    {
        using var client = Launch(id, out var simulator);
        var memoryReference = $"0x{simulator.Pc:X}";
        var rows =
            client.Ask("disassemble", new { memoryReference, instructionOffset = -5, instructionCount = 12 })["instructions"]!.AsArray();
        Assert.Equal(12, rows.Count);
        Assert.Equal(memoryReference, (string?)rows[5]!["address"]);
        Assert.Equal(simulator.Location.Line, (int)rows[5]!["line"]!);
        var back =
            client.Ask("disassemble", new { memoryReference = (string?)rows[7]!["address"], instructionOffset = -2, instructionCount = 1 });
        Assert.Equal(memoryReference, (string?)back["instructions"]![0]!["address"]);

        client.Ask("setExpression", new { expression = "[64]", value = "42" });
        Assert.Equal("1", client.Evaluate("[64] == 6 * 7"));
        var word = Convert.FromBase64String((string)client.Ask("readMemory", new { memoryReference = "0x40", count = 8 })["data"]!);
        var offset = Array.IndexOf(word, (byte)42);
        client.Ask("writeMemory", new { memoryReference = "0x40", offset, data = Convert.ToBase64String([43]) });
        Assert.Equal("43", client.Evaluate("[64]").Split(' ')[0]);

        foreach (var scope in client.Ask("scopes", new { frameId = 1 })["scopes"]!.AsArray())
        {
            Assert.NotEmpty(client.Variables((int)scope!["variablesReference"]!));
        }
    }

    private static long PcOf(TestDebugClient client) => Convert.ToInt64((string)client.Frames[0]!["instructionPointerReference"]!, 16);

    /// <summary>Stops at the entry of a sample of the id, or else of one of its family that it accepts.</summary>
    private static TestDebugClient Launch(string id, out Simulator simulator)
    {
        const int maxSteps = 20_000;
        var machine = MachineCatalogue.Find(id)!;
        var relatives = MachineCatalogue.All.Where(other => other.Family == machine.Family).OrderByDescending(other => other == machine);
        var sample = relatives.SelectMany(other => SamplePrograms.Own(other.Id))
            .Select(other => other with { Machine = id })
            .First(other => other.IsValid && other.Load().Program.Image.Entry is not null);
        var client = new TestDebugClient();
        client.Launch(File.ReadAllText(sample.Paths[0]), new { machine = id, input = Input, stopOnEntry = true, maxSteps });
        Assert.Equal("entry", client.Move("configurationDone"));

        var image = Assembler.Assemble(id, AssemblySource.FromFile(client.Program)).GetImageOrThrow();
        simulator = new Simulator(image, new RunOptions { StepLimit = maxSteps });
        simulator.Start(Input);
        return client;
    }
}
