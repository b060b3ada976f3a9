using BenchmarkDotNet.Attributes;

namespace AsmDsl.Benchmarks;

/// <summary>The time of one step of a hot loop, on a machine that is observed somewhere outside that loop.</summary>
/// <remarks>The loop's routine calls another before and after it. The watched word lies beside the one that the loop stores to.</remarks>
[WarmupCount(1)]
[IterationCount(5)]
[InvocationCount(1, 1)]
public class ObservedLoop
{
    private const int Passes = 20_000_000;
    private const int Steps = 7 * Passes;

    private const string Source = """
        sum:    save    %sp, -96, %sp
                set     total, %l0
                call    note
                 clr    [%l0]
        loop:   ld      [%l0], %l1
                add     %l1, %i0, %l1
                xor     %l1, 85, %l1
                st      %l1, [%l0]
                deccc   %i0
                bg      loop
                 nop
                call    note
                 nop
        done:   ret
                 restore %l1, 0, %o0
        note:   retl
                 st     %i0, [%l0 + 4]
                .data
        total:  .word   0
        noted:  .word   0
        """;

    private readonly ProgramImage image = Assembler.Assemble("sparc", Source).GetImageOrThrow();

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public int Plain() => Run(_ => { });

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Stub() => Run(machine => machine.Stub("note", () => { }));

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Breakpoint() => Run(machine => machine.Breakpoints.Add("done", () => { }));

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Watchpoint() => Run(machine => machine.Watchpoints.Add("noted", 4, _ => { }, includeReads: true));

    [Benchmark(OperationsPerInvoke = Steps)]
    public int CallLog() => Run(machine => machine.RecordCalls());

    private int Run(Action<Simulator> observe)
    {
        var machine = new Simulator(image, new RunOptions { StepLimit = 2L * Steps });
        observe(machine);
        return machine.Call<int>("sum", Passes);
    }
}
