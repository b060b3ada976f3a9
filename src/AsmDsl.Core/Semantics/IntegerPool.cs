using System.Numerics;
using System.Runtime.CompilerServices;

namespace AsmDsl.Semantics;

/// <summary>
/// Lets 64 bits stand for any integer. Values from -2^62 to 2^62-1 stand for themselves; the rest are handles into this pool.
/// A handle has the sign of its value, so comparing with a small number needs no look-up.
/// </summary>
internal sealed class IntegerPool
{
    private const long Limit = 1L << 62;

    private List<BigInteger>? values;

    public IntegerPool()
    {
    }

    public IntegerPool(IEnumerable<BigInteger> initial) => values = [.. initial];

    public IReadOnlyList<BigInteger> Values => values ?? [];

    public bool IsEmpty => values is null || values.Count == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSmall(ulong word) => (long)word + Limit >= 0;

    public static bool IsSmall(BigInteger value) => value >= -Limit && value < Limit;

    /// <summary>The position in <see cref="Values"/> that a handle names.</summary>
    public static int IndexOf(ulong handle) => (int)(uint)handle;

    public static ulong HandleFor(int index, int sign) => (ulong)(sign < 0 ? long.MinValue : Limit) + (uint)index;

    public ulong Encode(BigInteger value)
    {
        if (IsSmall(value))
        {
            return (ulong)(long)value;
        }

        values ??= [];
        values.Add(value);
        return HandleFor(values.Count - 1, value.Sign);
    }

    public BigInteger Decode(ulong word) => IsSmall(word) ? (long)word : Values[IndexOf(word)];
}
