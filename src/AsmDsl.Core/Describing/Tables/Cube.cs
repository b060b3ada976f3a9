using AsmDsl.Semantics;

namespace AsmDsl.Describing.Tables;

/// <summary>The values of a field that have some bits fixed, and the rest free.</summary>
/// <param name="Mask">The bits that are fixed.</param>
/// <param name="Value">What they are fixed to.</param>
internal sealed record Cube(ulong Mask, ulong Value)
{
    /// <summary>Cubes that together hold just the values of some ranges, each with both of its ends.</summary>
    public static Cube[] Covering(int width, (ulong Low, ulong High)[] ranges)
    {
        var cubes = new List<Cube>();
        var sorted = ranges.OrderBy(range => range.Low).ToArray();
        for (var i = 0; i < sorted.Length; i++)
        {
            var (low, high) = sorted[i];
            while (i + 1 < sorted.Length && (sorted[i + 1].Low <= high || sorted[i + 1].Low == high + 1))
            {
                high = Math.Max(high, sorted[++i].High);
            }

            Cover(0, width, low, high);
        }

        return [.. cubes];

        void Cover(ulong start, int freeBits, ulong low, ulong high)
        {
            var end = start | Bits.Mask(freeBits);
            if (start >= low && end <= high)
            {
                cubes.Add(new Cube(Bits.Mask(width) & ~Bits.Mask(freeBits), start));
            }
            else if (start <= high && end >= low)
            {
                Cover(start, freeBits - 1, low, high);
                Cover(start | (1UL << (freeBits - 1)), freeBits - 1, low, high);
            }
        }
    }
}
