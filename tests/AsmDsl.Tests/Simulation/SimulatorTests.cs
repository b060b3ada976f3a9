using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Simulation;

public class SimulatorTests
{
    private const string Routines = """
        sum:    save    %sp, -96, %sp       ! 1 + 2 + ... + n, by recursion
                tst     %i0
                be      1f
                 nop
                call    sum
                 sub    %i0, 1, %o0
                add     %i0, %o0, %i0
        1:      ret
                 restore
        peek:   save    %sp, -96, %sp
                call    load
                 mov    %i0, %o0
                ret
                 restore %o0, 0, %o0
        load:   retl
                 ld     [%o0], %o0
        eighth: retl
                 ld     [%sp + 96], %o0
        same:   retl
                 nop
        swap:   ld      [%o0], %o1
                ld      [%o0 + 4], %o2
                st      %o2, [%o0]
                retl
                 st     %o1, [%o0 + 4]
        quit:   mov     1, %g1
                ta      0x10
                .data
        table:  .half   1, -2, 3
        """;

    private const string CountDown = """
        Count   .ORIG   x3000
                TRAP    x33
        Loop    TRAP    x31
                ADD     R0,R0,#-1
                BRP     Loop
        Done    TRAP    x25
                .END
        """;

    [Fact]
    public void RecursionGoesDeeperThanTheWindows() => Assert.Equal(500_500, Running.Load("sparc", Routines).Call<int>("sum", 1000));

    [Fact]
    public void LaterArgumentsGoOnTheStack() => Assert.Equal(80, Running.Load("sparc", Routines).Call<int>("eighth", 10, 20, 30, 40, 50, 60, 70, 80));

    [Fact]
    public void EveryKindOfValueComesBackAsItWent()
    {
        var machine = Running.Load("sparc", Routines);

        Assert.Equal(long.MinValue + 5, machine.Call<long>("same", long.MinValue + 5));
        Assert.Equal(-3, machine.Call<int>("same", (sbyte)-3));
        Assert.Equal(253, machine.Call<int>("same", (byte)253));
        Assert.Equal('x', machine.Call<char>("same", 'x'));
        Assert.True(machine.Call<bool>("same", 256));
        Assert.Equal("naïve", machine.Call<string>("same", "naïve"));
    }

    [Fact]
    public void ArraysAreCopiedBack()
    {
        int[] pair = [7, -9];
        Running.Load("sparc", Routines).Call("swap", pair);
        Assert.Equal([-9, 7], pair);
    }

    [Fact]
    public void MemoryIsTypedAndBelongsToOneMachine()
    {
        var image = new ProgramImage(Assembled.From("sparc", Routines).Image);
        var (first, second) = (new Simulator(image), new Simulator(image));
        var table = first.Memory.View<short>(image.Symbols["table"], 3);
        table[0] = 0x1234;

        Assert.Equal<short>([0x1234, -2, 3], table.ToArray());
        Assert.Equal(0x1234FFFE, first.Call<int>("peek", (uint)table.Address));
        Assert.Equal(0x0001FFFE, second.Memory.Read<int>(table.Address));
        Assert.Throws<ArgumentOutOfRangeException>(() => table[3]);
    }

    [Fact]
    public void RegistersAnswerToEverySpelling()
    {
        var machine = Running.Load("sparc", Routines);
        machine.SetRegister("%r30", -1);
        machine.SetRegister("z", true);

        Assert.Equal(uint.MaxValue, machine.GetRegister<uint>("FP"));
        Assert.Equal(-1, machine.GetRegister<int>("%i6"));
        Assert.Equal(0x4u, (machine.GetRegister<uint>("%psr") >> 20) & 0xF);
        Assert.Contains("no register", Assert.Throws<ArgumentException>(() => machine.GetRegister<int>("%o9")).Message);
    }

    [Fact]
    public void AFaultNamesItsLineAndCallersAndLeavesTheMachineUsable()
    {
        var machine = Running.Load("sparc", Routines);
        var stack = machine.GetRegister<uint>("%sp");
        var fault = Assert.Throws<MachineFaultException>(() => machine.Call<int>("peek", 0));

        Assert.Equal((FaultKind.InvalidAddress, 16), (fault.Kind, fault.Location.Line));
        Assert.Equal([("load", 16), ("peek", 11)], fault.CallStack.Select(frame => (frame.Label, frame.Location.Line)));
        Assert.Contains("> line 16    ld [%o0], %o0", fault.Message);
        Assert.Contains("%o0 = 0 (0x00000000)", fault.Message);
        Assert.Equal(55, machine.Call<int>("sum", 10));
        Assert.Equal(stack, machine.GetRegister<uint>("%sp"));
    }

    [Fact]
    public void EndlessRecursionOverflowsTheStack() =>
        Assert.Equal(FaultKind.StackOverflow, Assert.Throws<MachineFaultException>(() => Running.Load("sparc", Routines).Call<int>("sum", -1)).Kind);

    [Fact]
    public void ARoutineThatHaltsHasNoResult() =>
        Assert.Equal(FaultKind.UnexpectedHalt, Assert.Throws<MachineFaultException>(() => Running.Load("sparc", Routines).Call<int>("quit")).Kind);

    [Fact]
    public void EachCallHasTheWholeStepLimit()
    {
        var machine = Running.Load("sparc", Routines, new RunOptions { StepLimit = 2 });
        machine.Call("same");
        machine.Call("same");

        Assert.Equal(FaultKind.StepLimit, Assert.Throws<MachineFaultException>(() => machine.Call("sum", 1)).Kind);
        Assert.Equal(6, machine.Steps);
    }

    [Fact]
    public void BreakpointsPauseBeforeTheirInstruction()
    {
        var machine = Running.Load("wi11", CountDown);
        machine.Breakpoints.Add("Loop");

        Assert.False(machine.Run("2").IsFinished);
        Assert.Equal((0x3001, 3), (machine.Pc, machine.Location.Line));
        Assert.Equal("2", machine.Continue().Output);
        Assert.True(machine.Step());
        Assert.Equal("21", machine.Output);
        Assert.Equivalent(new { IsFinished = true, Steps = 8 }, machine.Continue());
        Assert.False(machine.Step());
    }

    [Fact]
    public void ABreakpointCanCallBackDuringACall()
    {
        var machine = Running.Load("sparc", Routines);
        var seen = new List<int>();
        machine.Breakpoints.Add("sum", () => seen.Add(machine.GetRegister<int>("%o0")));
        machine.Call("sum", 3);

        Assert.Equal([3, 2, 1, 0], seen);
    }

    [Fact]
    public void ARoutineCanBeEnteredAndStepped()
    {
        var machine = Running.Load("sparc", Routines);
        machine.Enter("same", 5);

        Assert.True(machine.Step());
        Assert.Equal(20, machine.Location.Line);
        Assert.False(machine.Step());
    }

    [Theory]
    [InlineData("", FaultKind.EndOfInput)]
    [InlineData("many", FaultKind.InvalidInput)]
    [InlineData("70000", FaultKind.InvalidInput)]
    public void BadInputIsAFault(string input, FaultKind kind) => Assert.Equal(kind, Running.Fault("wi11", CountDown, input).Kind);

    [Theory]
    [InlineData("mips", "main: li $v0, 5\n syscall\n beqz $v0, main")]
    [InlineData("sparc", "main: call getchar\n nop\n ba main\n nop")]
    [InlineData("sicxe", "WAIT TD #0\n JEQ WAIT\n RD #0\n J WAIT")]
    public void WaitingForInputThatHasRunOutIsAFaultWithNoStepLimit(string machine, string source) =>
        Assert.Equal(FaultKind.EndOfInput, Running.Fault(machine, source, "0\n", new RunOptions { StepLimit = 0 }).Kind);

    [Fact]
    public void OutputAndMemoryAreLimited()
    {
        const string Hog = "start: st %o0, [%o0]\n ba start\n add %o0, 4092, %o0";

        Assert.Equal(FaultKind.OutputLimit, Running.Fault("wi11", CountDown, "999", new RunOptions { OutputLimit = 100 }).Kind);
        Assert.Equal(FaultKind.MemoryLimit, Running.Fault("sparc-isem", Hog, options: new RunOptions { MemoryLimit = 1 << 20 }).Kind);
    }

    [Fact]
    public void CancellationStopsAnEndlessRun()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new RunOptions { StepLimit = 0, Cancellation = cancellation.Token, Progress = _ => cancellation.Cancel() };

        Assert.Throws<OperationCanceledException>(() => Running.Load("sparc-isem", "start: ba,a start", options).Run());
    }
}
