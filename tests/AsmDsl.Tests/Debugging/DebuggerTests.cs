using System.Numerics;
using AsmDsl.Debugging;
using AsmDsl.Semantics;

namespace AsmDsl.Tests.Debugging;

public sealed class DebuggerTests : IDisposable
{
    private const string Doubler = """
                .data
        total:  .word 5
                .text
        main:   save %sp, -96, %sp
                mov 3, %o0
                call twice
                 nop
                sethi %hi(total), %l0
                st %o0, [%l0 + %lo(total)]
                ret
                 restore %g0, %o0, %o0
        twice:  retl
                 add %o0, %o0, %o0
        """;

    private const string Echo = "READ 1\nWRITE 1\nREAD 1\nWRITE 1\nHALT\n";

    private readonly TestClient client = new();

    public void Dispose() => client.Dispose();

    [Fact]
    public void ABreakpointStopsBeforeItsInstructionAndCanBeLeft()
    {
        var debugger = client.Load("sparc", Doubler);
        var twice = debugger.Expressions.CodeAddress("twice");
        var first = debugger.StopPoints.Break(debugger.Code.AddressesOf("p.s", 12, near: 0));
        debugger.StopPoints.Break(twice);

        Assert.Equal(new StopEvent(StopReason.Hit, new StopPointHit(first, Step: 4)), debugger.Continue());
        Assert.Equal([twice, debugger.Expressions.CodeAddress("main+8")], debugger.CallStack);
        Assert.Equal(StopReason.Exited, debugger.Continue().Reason);
        Assert.Equal(6, debugger.Processor.ExitStatus);

        debugger.StopPoints.Remove(first);
        Assert.Equal(2, debugger.ReverseContinue().Hit?.Point.Number);
        Assert.Equal(4, debugger.Steps);
        Assert.Equal(StopReason.Start, debugger.ReverseContinue().Reason);
    }

    [Fact]
    public void ContinueRunsCompiledCodeUpToABreakpointOrAWatchpoint()
    {
        const string Source = """
                    .data
            total:  .word 0
                    .text
            main:   set 1000000, %o0
            loop:   deccc %o0
                    bg loop
                     nop
            after:  sethi %hi(total), %o1
                    st %o1, [%o1 + %lo(total)]
                    retl
                     nop
            """;
        var debugger = client.Load("sparc", Source);
        var (_, total) = debugger.Expressions.Address("total", debugger.Processor.Machine.DataSpace);
        debugger.StopPoints.Break(debugger.Expressions.CodeAddress("after"));
        debugger.StopPoints.Watch(total, cells: 4);

        Assert.Equal(3_000_002, debugger.Continue().Hit?.Step);
        Assert.InRange(debugger.Processor.CompiledSteps, 2_800_000, 3_000_002);
        Assert.Equal(3_000_003, debugger.Continue().Hit?.Step);
        Assert.Equal(3_000_003, debugger.ReverseContinue().Hit?.Step);
        Assert.Equal(3_000_002, debugger.ReverseContinue().Hit?.Step);
    }

    [Fact]
    public void StepsGoIntoOverAndOutOfACall()
    {
        var debugger = client.Load("sparc", Doubler);

        Assert.Equal(StopReason.Done, debugger.StepOver(3).Reason);
        Assert.Equal(8, debugger.Location.Line);
        debugger.Restart();
        debugger.Step(4);
        Assert.Equal(12, debugger.Location.Line);
        debugger.StepOut();
        Assert.Equal(8, debugger.Location.Line);
        debugger.RunTo([debugger.Expressions.CodeAddress("main+20")]);
        Assert.Equal("[total] = 6 (0x00000006)", debugger.Step().Store);
        Assert.Equal(StopReason.Exited, debugger.StepOut().Reason);
        Assert.Equal(StopReason.Exited, debugger.Step().Reason);
    }

    [Fact]
    public void AWatchpointStopsAfterItsInstructionAndBeforeItInReverse()
    {
        var debugger = client.Load("sparc", Doubler);
        var (_, total) = debugger.Expressions.Address("total", debugger.Processor.Machine.DataSpace);
        var watchpoint = debugger.StopPoints.Watch(total, cells: 4);

        Assert.Equal(watchpoint, debugger.Continue().Hit?.Point);
        Assert.Equal(8, debugger.Steps);
        Assert.Equal(watchpoint, debugger.ReverseContinue().Hit?.Point);
        Assert.Equal(7, debugger.Steps);
    }

    [Fact]
    public void AnEditMendsAFaultAndGoingBackUndoesIt()
    {
        var debugger = client.Load("ram", "LOAD =6\nDIV 1\nWRITE 0\nHALT\n");
        var data = debugger.Processor.Machine.DataSpace;

        Assert.Equal(StopReason.Fault, debugger.Continue().Reason);
        debugger.WriteMemory(data, 1, Bits.Unbounded, [2]);
        Assert.Null(debugger.Fault);
        Assert.Equal(StopReason.Exited, debugger.Continue().Reason);
        Assert.Equal("3\n", client.Shown);

        debugger.StepBack(100);
        Assert.Equal(StopReason.Fault, debugger.Continue().Reason);
    }

    [Fact]
    public void AnEditOfALargeIntegerSurvivesAReplay()
    {
        var debugger = client.Load("ram", "LOAD =1\nWRITE 1\nHALT\n");
        debugger.Step();
        debugger.WriteMemory(debugger.Processor.Machine.DataSpace, 1, Bits.Unbounded, [BigInteger.Pow(10, 30)]);
        debugger.Continue();

        debugger.StepBack();

        Assert.Equal("1000000000000000000000000000000\n"u8, debugger.Streams.Written);
    }

    [Fact]
    public void TheClientIsAskedForInputOnceAndShownNoReplay()
    {
        var debugger = client.Load("ram", Echo);
        var lines = new Queue<string>(["7", "8"]);
        client.Keyboard = lines.Dequeue;
        debugger.Continue();

        debugger.StepBack(3);

        Assert.Equal("7\n8\n", client.Shown);
        Assert.Equal("7\n"u8, debugger.Streams.Written);
        debugger.Continue();
        Assert.Equal("7\n8\n8\n", client.Shown);
    }

    [Fact]
    public void APauseDuringInputLeavesTheInstructionToBeRunAgain()
    {
        var debugger = client.Load("ram", Echo);
        debugger.AddInput("7");
        client.Keyboard = () => throw new OperationCanceledException();

        Assert.Equal(StopReason.Paused, debugger.Continue().Reason);
        Assert.Equal(2, debugger.Steps);
        client.Keyboard = () => "8";
        Assert.Equal(StopReason.Exited, debugger.Continue().Reason);
        Assert.Equal("7\n8\n", client.Shown);
    }

    [Fact]
    public void ATokenPausesARunThatHasNoEnd()
    {
        var debugger = client.Load("ram", "top: JUMP top\n", new RunOptions { StepLimit = 0 });
        using var pause = new CancellationTokenSource();
        client.Progress = steps =>
        {
            if (steps >= 1000)
            {
                pause.Cancel();
            }
        };

        Assert.Equal(StopReason.Paused, debugger.Continue(pause.Token).Reason);
        Assert.InRange(debugger.Steps, 1000, 10_000);
        Assert.Equal(StopReason.Done, debugger.Step().Reason);
    }

    [Fact]
    public void TheStepLimitIsForEachCommand()
    {
        var debugger = client.Load("ram", "top: JUMP top\n", new RunOptions { StepLimit = 50 });

        Assert.Equal(StopReason.StepLimit, debugger.Continue().Reason);
        Assert.Equal(StopReason.StepLimit, debugger.Continue().Reason);
        Assert.Equal(100, debugger.Steps);
    }
}
