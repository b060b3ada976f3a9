using AsmDsl.Simulation;
using BenchmarkDotNet.Attributes;

namespace AsmDsl.Benchmarks;

/// <summary>One call of about 300,000 steps, compiled and interpreted.</summary>
[MemoryDiagnoser]
public class Tiers
{
    private const int Passes = 100_000;

    private readonly GcdProgram adaptive = new();
    private readonly GcdProgram interpreter = new(new RunOptions { Tiering = Tiering.InterpretOnly });

    [Benchmark(Baseline = true, OperationsPerInvoke = 3 * Passes)]
    public int Compiled() => adaptive.Gcd(Passes, 1);

    [Benchmark(OperationsPerInvoke = 3 * Passes)]
    public int Interpreted() => interpreter.Gcd(Passes, 1);
}
