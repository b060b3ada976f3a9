using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Debugging;

/// <summary>The value of an expression, or of a part of one.</summary>
/// <param name="Value">The number. A register or word gives its bits, unsigned.</param>
/// <param name="Width">The width of the widest register or word that it came from, or zero for a plain number.</param>
internal readonly record struct Operand(BigInteger Value, int Width = 0)
{
    /// <summary>The space of the first label in it.</summary>
    public MemorySpace? Space { get; init; }

    /// <summary>The value as a register of some width would hold it, signed. With a width of zero, the value itself.</summary>
    public BigInteger SignedIn(int width)
    {
        if (width == 0)
        {
            return Value;
        }

        var half = BigInteger.One << (width - 1);
        return ((Value + half) & ((half << 1) - 1)) - half;
    }
}
