using BenchmarkDotNet.Attributes;

namespace AsmDsl.Benchmarks;

/// <summary>A loop that reads a keyboard's status register, beside the same loop reading memory.</summary>
public class Polling
{
    private const int Passes = 10_000_000;
    private const uint KeyboardStatus = 0xFFFF000C;
    private const uint OrdinaryByte = 0x40000;

    private const string Source = """
        poll:   ldub [%o0], %o2
                btst 0x80, %o2
                bne done
                 deccc %o1
                bne poll
                 nop
        done:   retl
                 nop
        """;

    private readonly Simulator plain = Load();
    private readonly Simulator polling = Load();

    [Benchmark(Baseline = true, OperationsPerInvoke = Passes)]
    public void Memory() => plain.Call("poll", OrdinaryByte, Passes);

    [Benchmark(OperationsPerInvoke = Passes)]
    public void Device() => polling.Call("poll", KeyboardStatus, Passes);

    private static Simulator Load() => new(Assembler.Assemble("sparc-bare", Source).GetImageOrThrow());
}
