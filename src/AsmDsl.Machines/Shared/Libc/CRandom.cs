namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The additive generator behind glibc's rand, so that a seed gives the numbers that it gives on Linux.</summary>
internal sealed class CRandom
{
    private const int Length = 31, Lag = 3, Discarded = 310;

    private readonly int[] terms = new int[Length];
    private int oldest = Lag;

    public CRandom(int seed)
    {
        terms[0] = seed == 0 ? 1 : seed;
        for (var i = 1; i < Length; i++)
        {
            terms[i] = (int)(((16807L * terms[i - 1] % int.MaxValue) + int.MaxValue) % int.MaxValue);
        }

        for (var i = 0; i < Discarded; i++)
        {
            Next();
        }
    }

    public int Next()
    {
        var sum = terms[oldest] += terms[(oldest + Length - Lag) % Length];
        oldest = (oldest + 1) % Length;
        return sum >>> 1;
    }

    public CRandom Clone()
    {
        var copy = new CRandom(1) { oldest = oldest };
        terms.CopyTo(copy.terms, 0);
        return copy;
    }
}
