using AsmDsl.Execution;
using AsmDsl.Machines;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Simulation;

/// <summary>Stubs, breakpoints, watchpoints and call logs fire exactly, and leave the rest of the program compiled.</summary>
public class ObservedRunTests
{
    // Adds up 1 to n in total, and reads step each time. Once in 4096 passes it calls note, which counts in notes.
    private const string Source = """
        sum:    save    %sp, -96, %sp
                set     total, %l0
                clr     [%l0]
        loop:   ld      [%l0], %l1
                add     %l1, %i0, %l1
                st      %l1, [%l0]
                ld      [%l0 + 8], %l2
                andcc   %i0, 4095, %g0
                bne     next
        slot:    nop
                call    note
                 mov    %i0, %o0
        next:   subcc   %i0, %l2, %i0
                bg      loop
                 nop
        done:   ret
                 restore %l1, 0, %o0
        note:   ld      [%l0 + 4], %o1
                inc     %o1
                retl
                 st     %o1, [%l0 + 4]
                .data
        total:  .word   0
        notes:  .word   0
        step:   .word   1
        """;

    private const int Notes = 50;
    private const int Passes = Notes * 4096;
    private const int Sum = unchecked((int)((long)Passes * (Passes + 1) / 2));
    private const int Steps = 6 + (10 * Passes) + (6 * Notes);

    private readonly ProgramImage image = new(Assembled.From("sparc", Source).Image);

    public static TheoryData<string> Machines => [.. MachineCatalogue.Ids];

    private static IEnumerable<int> NotedCounts => Enumerable.Range(1, Notes).Select(i => i * 4096).Reverse();

    [Fact]
    public void AStubThatIsAddedAfterCompilingTakesEachCall()
    {
        var machine = HotMachine();
        var stub = machine.Stub("note", (int _) => { });

        AssertRunsCompiled(machine, Steps - (3 * Notes));
        Assert.Equal(NotedCounts, stub.Calls.Select(arguments => (int)arguments[0]!));

        stub.Remove();
        AssertRunsCompiled(machine, Steps);
    }

    [Theory]
    [InlineData("done", 1)]
    [InlineData("note", Notes)]
    [InlineData("loop", Passes)]
    [InlineData("slot", Passes)]
    public void ABreakpointThatIsAddedAfterCompilingIsHitEachTime(string label, int expected)
    {
        var machine = HotMachine();
        var hits = 0;
        machine.Breakpoints.Add(label, () => hits++);

        AssertRunsCompiled(machine, Steps, mostInterpreted: 150_000 + (expected * 2));
        Assert.Equal(expected, hits);
    }

    [Fact]
    public void ABreakpointPausesAtTheExactStep()
    {
        var machine = HotMachine();
        machine.Breakpoints.Add("done");
        machine.Enter("sum", Passes);

        Assert.Equal(Steps - 2, machine.Continue().Steps);
        Assert.Equal(image.Symbols["done"], machine.Pc);
    }

    [Fact]
    public void ACallbackCanSetAndRemoveBreakpointsInTheLoop()
    {
        var machine = HotMachine();
        var counts = new List<int>();
        machine.Breakpoints.Add("note", () => machine.Breakpoints.Add("next", () =>
        {
            counts.Add(machine.GetRegister<int>("%i0"));
            machine.Breakpoints.Remove("next");
        }));

        AssertRunsCompiled(machine, Steps);
        Assert.Equal(NotedCounts, counts);
    }

    [Fact]
    public void ACallLogHasEachCall()
    {
        var machine = HotMachine();
        var log = machine.RecordCalls();

        AssertRunsCompiled(machine, Steps);
        Assert.Equal(NotedCounts, log.Select(call => call.GetArgument<int>(0)));
        Assert.Equal(1, log.MaxDepth);
    }

    [Theory]
    [InlineData("notes", 0, false, Notes)]
    [InlineData("notes", 3, true, 2 * Notes)]
    [InlineData("step", 0, false, 0)]
    [InlineData("step", 1, true, Passes)]
    public void AWatchpointBesideHotDataSeesOnlyItsOwnCell(string label, int offset, bool includeReads, int expected)
    {
        var machine = HotMachine();
        var hits = 0;
        machine.Watchpoints.Add(image.Symbols[label] + offset, 1, _ => hits++, includeReads);

        AssertRunsCompiled(machine, Steps, mostInterpreted: expected == Passes ? Steps : 150_000);
        Assert.Equal(expected, hits);
    }

    [Fact]
    public void ManyWatchpointsAreAllSeen()
    {
        var machine = HotMachine();
        var hits = 0;
        for (var i = 0; i < 20; i++)
        {
            machine.Watchpoints.Add(image.Symbols["notes"] + (8 * i), 4, _ => hits++);
        }

        AssertRunsCompiled(machine, Steps);
        Assert.Equal(Notes, hits);
    }

    [Fact]
    public void EachMachineKeepsItsOwnBreakpointsOnManyThreads() => Parallel.For(0, 12, i =>
    {
        var machine = new Simulator(image);
        var hits = 0;
        var (label, expected) = new (string?, int)[] { (null, 0), ("done", 1), ("note", Notes) }[i % 3];
        if (label is not null)
        {
            machine.Breakpoints.Add(label, () => hits++);
        }

        Assert.Equal(Sum, machine.Call<int>("sum", Passes));
        Assert.Equal((expected, Steps), (hits, machine.Steps));
    });

    [Fact]
    public void ABreakpointInALoopDoesNotSlowAnotherMachine()
    {
        var plain = HotMachine();
        var observed = new Simulator(image);
        observed.Breakpoints.Add("loop", () => { });
        observed.Call("sum", Passes);

        AssertRunsCompiled(plain, Steps, mostInterpreted: 1000);
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void ObserversOfRandomProgramsSeeWhatTheyWouldInSingleSteps(string id) => Gen.Int.Check(3, seed =>
    {
        var expected = EventsOf(id, seed, new RunOptions { Tiering = Tiering.IrOnly, Trace = _ => { } });

        Assert.Equal(expected, EventsOf(id, seed, new RunOptions { Tiering = Tiering.CompileAtOnce }));
        Assert.Equal(expected, EventsOf(id, seed, new RunOptions { Tiering = Tiering.MicrocodeAtOnce }));
    });

    private static List<string> EventsOf(string id, int seed, RunOptions options)
    {
        var program = new RandomProgram(MachineCatalogue.Find(id)!, seed, length: 24);
        var machine = new Simulator(program.Image, options with { MemoryLimit = 1 << 20, Checked = seed % 3 == 0 });
        var random = new Random(seed);
        var events = new List<string>();
        var watched = (long)program.Image.Image.Segments[^1].Address + random.Next(32);
        machine.Breakpoints.Add((long)program.AnyInstruction(random), () => events.Add($"break at step {machine.Steps}"));
        machine.Watchpoints.Add(watched, 40, hit => events.Add($"{hit.Address} = {hit.Value} at step {machine.Steps}"), seed % 2 == 0);
        for (var burst = 0; burst < 12; burst++)
        {
            program.Scramble(machine.Processor);
            machine.Processor.JumpTo(program.AnyInstruction(random));
            try
            {
                machine.Processor.Run(machine.Steps + 40);
            }
            catch (MachineFault fault)
            {
                events.Add(fault.Message);
            }

            events.Add($"at {machine.Pc} after {machine.Steps} steps");
        }

        return events;
    }

    private static void AssertRunsCompiled(Simulator machine, int steps, int mostInterpreted = 150_000)
    {
        var compiledBefore = machine.Processor.CompiledSteps;

        Assert.Equal(Sum, machine.Call<int>("sum", Passes));
        Assert.Equal(steps, machine.LastSteps);
        Assert.InRange(steps - (machine.Processor.CompiledSteps - compiledBefore), 0, mostInterpreted);
    }

    /// <summary>A machine whose whole routine has been compiled with nothing observing it.</summary>
    private Simulator HotMachine()
    {
        var machine = new Simulator(image);
        AssertRunsCompiled(machine, Steps);
        return machine;
    }
}
