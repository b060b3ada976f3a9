using BenchmarkDotNet.Attributes;

namespace AsmDsl.Benchmarks;

/// <summary>What one test case costs: a new machine and one call of a short routine, beside the same in Unicorn.</summary>
[MemoryDiagnoser]
public class FreshMachine
{
    private readonly byte[] code = [.. new GcdProgram().Image.Segments[0].GetUnits().Select(unit => (byte)unit)];

    public int A { get; set; } = 84;

    public int B { get; set; } = 60;

    [GlobalSetup]
    public void CheckBoth()
    {
        if ((AsmDsl(), OpenMapRunClose()) is not (12, 12) and var results)
        {
            throw new InvalidOperationException($"The results are {results}, not 12.");
        }
    }

    [Benchmark(Baseline = true)]
    public int AsmDsl() => new GcdProgram().Gcd(A, B);

    [Benchmark(Description = "Unicorn")]
    public int OpenMapRunClose() => Unicorn.CallSparc(code, A, B);
}
