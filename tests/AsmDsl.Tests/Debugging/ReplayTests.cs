using System.Security.Cryptography;
using AsmDsl.Debugging;
using AsmDsl.Machines;
using AsmDsl.Simulation;
using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Debugging;

/// <summary>Going back in runs that are long enough to have checkpoints.</summary>
public sealed class ReplayTests : IDisposable
{
    private readonly TestClient client = new();

    public static TheoryData<string> Machines => [.. MachineCatalogue.Ids.Where(id => HotLoop(id) is not null)];

    public void Dispose() => client.Dispose();

    [Theory]
    [MemberData(nameof(Machines))]
    public void GoingBackGivesTheStateOfAPlainRun(string machine)
    {
        var image = new ProgramImage(HotLoop(machine)!.Load().Program.Image);
        var debugger = client.Load(image);
        debugger.Step(700_000);
        foreach (var step in (long[])[699_999, 530_001, 7])
        {
            debugger.StepBack(debugger.Steps - step);

            var plain = new Simulator(image, new RunOptions { StepLimit = step });
            Assert.Equal(FaultKind.StepLimit, Assert.Throws<MachineFaultException>(() => plain.Run()).Kind);
            Assert.Equal(StateOf(plain.Processor), StateOf(debugger.Processor));
        }
    }

    [Fact]
    public void ACheckpointKeepsInputPushedBackCharactersAndEdits()
    {
        var debugger = client.Load("sparc", """
            main:   save %sp, -96, %sp
            next:   call getchar
                     nop
                    set stdin, %o1
                    call ungetc
                     ld [%o1], %o1
                    set 100000, %l0
            wait:   deccc %l0
                    bne wait
                     nop
                    call getchar
                     nop
                    call putchar
                     add %o0, %l1, %o0
                    ba,a next
            """);
        debugger.AddInput("abcdefgh");
        debugger.Step(400_000);
        debugger.SetRegister(debugger.Expressions.FindRegister("%l1")!, debugger.Expressions.Value("-32", width: 32));
        debugger.Step(1_200_000);
        Assert.Equal("aBCDE"u8, debugger.Streams.Written);

        debugger.StepBack(500_000);
        Assert.Equal("aBC"u8, debugger.Streams.Written);
        debugger.Step(800_000);

        Assert.Equal("aBCDEF"u8, debugger.Streams.Written);
    }

    [Fact]
    public void ReversingSearchesPastCheckpoints()
    {
        var debugger = client.Load("ram", "LOAD =9\nSTORE 1\ntop: JUMP top\n");
        debugger.Step(600_000);
        debugger.StopPoints.Watch(address: 1, cells: 1);

        Assert.Contains("writes 9 over 0", debugger.ReverseContinue().Hit?.Message);
        Assert.Equal(1, debugger.Steps);
    }

    private static SampleProgram? HotLoop(string machine) =>
        SamplePrograms.Own(machine).FirstOrDefault(sample => sample.Paths[0].Contains("Benchmarks", StringComparison.Ordinal));

    private static List<string> StateOf(Processor processor) =>
    [
        $"{processor.Steps} {processor.Cycles} {processor.Pc} {processor.PendingTarget} {processor.CallDepth}",
        .. RegisterState.ReadAll(processor).Select(state => state.ToString()),
        .. processor.Memory(processor.Machine.DataSpace).WrittenPages.OrderBy(page => page.Key)
            .Select(page => $"{page.Key} {Convert.ToHexString(SHA256.HashData(page.Value))}"),
    ];
}
