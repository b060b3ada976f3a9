using CsCheck;

namespace AsmDsl.Compiler.Tests.Support;

/// <summary>Property tests that try the same cases every time. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    /// <summary>Checks some cases; for a long run, set the variable <c>CsCheck_Iter</c>. A failure prints the seed of its case.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        var total = int.TryParse(Environment.GetEnvironmentVariable("CsCheck_Iter"), out var wanted) ? wanted : count;
        for (var i = 0u; i < total; i++)
        {
            cases.Sample(assert, seed: new PCG(1, (i + 1) * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }
}
