using System.Numerics;
using System.Runtime.CompilerServices;

namespace AsmDsl.Semantics;

/// <summary>The meaning of the pure operations. Every other way of running the IR must agree with it.</summary>
internal static class Arithmetic
{
    /// <summary>Evaluates a fixed-width operation, from <see cref="OpKind.Add"/> to <see cref="OpKind.SignExtend"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Evaluate(OpKind kind, int width, int operandWidth, ulong a, ulong b) => Bits.Mask(width) & kind switch
    {
        OpKind.Add => a + b,
        OpKind.Subtract => a - b,
        OpKind.Multiply => a * b,
        OpKind.DivideUnsigned => DivideUnsigned(a, b),
        OpKind.DivideSigned => (ulong)DivideSigned(Bits.SignExtend(a, width), Bits.SignExtend(b, width)),
        OpKind.RemainderUnsigned => RemainderUnsigned(a, b),
        OpKind.RemainderSigned => (ulong)RemainderSigned(Bits.SignExtend(a, width), Bits.SignExtend(b, width)),
        OpKind.And => a & b,
        OpKind.Or => a | b,
        OpKind.Xor => a ^ b,
        OpKind.ShiftLeft => b > 63 ? 0 : a << (int)b,
        OpKind.ShiftRight => b > 63 ? 0 : a >> (int)b,
        OpKind.ShiftRightSigned => (ulong)(Bits.SignExtend(a, width) >> (int)Math.Min(b, 63)),
        OpKind.Equal => a == b ? 1UL : 0,
        OpKind.LessUnsigned => a < b ? 1UL : 0,
        OpKind.LessSigned => Bits.SignExtend(a, operandWidth) < Bits.SignExtend(b, operandWidth) ? 1UL : 0,
        OpKind.Resize => a,
        OpKind.SignExtend => (ulong)Bits.SignExtend(a, operandWidth),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>Evaluates an operation on unbounded integers. A comparison gives 0 or 1.</summary>
    public static BigInteger Evaluate(OpKind kind, BigInteger a, BigInteger b) => kind switch
    {
        OpKind.IntegerAdd => a + b,
        OpKind.IntegerSubtract => a - b,
        OpKind.IntegerMultiply => a * b,
        OpKind.IntegerDivide => b.IsZero ? 0 : DivideFloor(a, b),
        OpKind.IntegerEqual => a == b ? 1 : 0,
        OpKind.IntegerLess => a < b ? 1 : 0,
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>
    /// Evaluates an operation on unbounded integers without an <see cref="IntegerPool"/>. Null unless the operands and the result
    /// are all small.
    /// </summary>
    public static ulong? EvaluateSmall(OpKind kind, ulong a, ulong b)
    {
        if (!IntegerPool.IsSmall(a) || !IntegerPool.IsSmall(b))
        {
            return null;
        }

        var result = Evaluate(kind, (long)a, (long)b);
        return IntegerPool.IsSmall(result) ? (ulong)(long)result : null;
    }

    public static ulong DivideUnsigned(ulong a, ulong b) => b == 0 ? 0 : a / b;

    public static ulong RemainderUnsigned(ulong a, ulong b) => b == 0 ? 0 : a % b;

    public static long DivideSigned(long a, long b) => b switch
    {
        0 => 0,
        -1 => -a, // The host would throw for the least value.
        _ => a / b,
    };

    public static long RemainderSigned(long a, long b) => b is 0 or -1 ? 0 : a % b;

    private static BigInteger DivideFloor(BigInteger a, BigInteger b)
    {
        var quotient = BigInteger.DivRem(a, b, out var remainder);
        return remainder.Sign == -b.Sign ? quotient - 1 : quotient;
    }
}
