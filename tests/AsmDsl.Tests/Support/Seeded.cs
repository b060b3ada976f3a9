using CsCheck;

namespace AsmDsl.Tests.Support;

/// <summary>Property tests that draw the same cases on every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    /// <summary>Checks some cases. <c>ASMDSL_CASES</c> multiplies their number, for a longer search.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        var factor = int.TryParse(Environment.GetEnvironmentVariable("ASMDSL_CASES"), out var given) ? given : 1;
        for (var i = 0UL; i < (ulong)(count * factor); i++)
        {
            cases.Sample(assert, seed: new PCG(1, (i + 1) * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }
}
