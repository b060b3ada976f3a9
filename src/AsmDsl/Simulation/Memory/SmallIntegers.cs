using System.Runtime.CompilerServices;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>Arithmetic on small integers. A result that is not small means that large integers are needed.</summary>
internal static class SmallIntegers
{
    private const long TooLarge = long.MinValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Evaluate(OpKind kind, long a, long b) => kind switch
    {
        OpKind.IntegerAdd => a + b,
        OpKind.IntegerSubtract => a - b,
        OpKind.IntegerMultiply => Multiply(a, b),
        OpKind.IntegerDivide => Divide(a, b),
        OpKind.IntegerEqual => a == b ? 1 : 0,
        _ => a < b ? 1 : 0,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Multiply(long a, long b)
    {
        if ((int)a == a && (int)b == b)
        {
            return a * b;
        }

        var high = Math.BigMul(a, b, out var low);
        return high == low >> 63 ? low : TooLarge;
    }

    /// <summary>Rounds towards minus infinity.</summary>
    public static long Divide(long a, long b)
    {
        var quotient = Arithmetic.DivideSigned(a, b);
        var isInexact = b != 0 && quotient * b != a;
        return isInexact && (a ^ b) < 0 ? quotient - 1 : quotient;
    }
}
