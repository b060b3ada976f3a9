using System.Numerics;
using System.Runtime.InteropServices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>The large integers of one machine, under the handles that <see cref="IntegerPool"/> describes.</summary>
internal sealed class IntegerHeap(IReadOnlyList<BigInteger> constants, MemoryBudget budget)
{
    public const int MostBits = 1 << 20;

    // The bytes that an integer takes besides its digits.
    private const int Overhead = 48;

    private const int LeastGarbage = 1 << 20;

    private readonly List<BigInteger> values = [.. constants];
    private readonly Stack<int> free = [];
    private long sinceCollection;

    /// <summary>Whether enough has been made since the last collection to pay for a look through all of memory.</summary>
    public bool WantsCollection => sinceCollection > Math.Max(LeastGarbage, budget.Used / 4);

    public IntegerHeap Clone()
    {
        var copy = new IntegerHeap(constants, budget) { sinceCollection = sinceCollection };
        copy.values.AddRange(values.Skip(constants.Count));
        foreach (var index in free.Reverse())
        {
            copy.free.Push(index);
        }

        return copy;
    }

    public BigInteger Decode(ulong word) => IntegerPool.IsSmall(word) ? (long)word : values[IntegerPool.IndexOf(word)];

    public ulong Encode(BigInteger value)
    {
        if (IntegerPool.IsSmall(value))
        {
            return (ulong)(long)value;
        }

        if (value.GetBitLength() > MostBits)
        {
            throw new MachineFault(FaultKind.MemoryLimit, $"an integer has grown past the limit of {MostBits} bits");
        }

        budget.Take(SizeOf(value));
        sinceCollection += SizeOf(value);
        if (!free.TryPop(out var index))
        {
            index = values.Count;
            values.Add(default);
        }

        values[index] = value;
        return IntegerPool.HandleFor(index, value.Sign);
    }

    /// <summary>Frees the integers whose handles are in none of the places given.</summary>
    public void Collect(ulong[] registers, IEnumerable<byte[]> pages)
    {
        var isLive = new bool[values.Count];
        Mark(registers, isLive);
        foreach (var page in pages)
        {
            Mark(MemoryMarshal.Cast<byte, ulong>(page), isLive);
        }

        // The image's constants are never freed, and a place that is free already holds zero.
        for (var i = constants.Count; i < isLive.Length; i++)
        {
            if (!isLive[i] && !values[i].IsZero)
            {
                budget.Used -= SizeOf(values[i]);
                values[i] = default;
                free.Push(i);
            }
        }

        sinceCollection = 0;
    }

    private static long SizeOf(BigInteger value) => Overhead + (value.GetBitLength() / 8);

    private static void Mark(ReadOnlySpan<ulong> words, bool[] isLive)
    {
        foreach (var word in words)
        {
            if (!IntegerPool.IsSmall(word) && (uint)IntegerPool.IndexOf(word) < isLive.Length)
            {
                isLive[IntegerPool.IndexOf(word)] = true;
            }
        }
    }
}
