using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>PowerPC's arithmetic for any operands and rounding mode: <see cref="SoftFloat"/>, with PowerPC's choices.</summary>
/// <remarks>
/// Operands and results are the bits of doubles. The first NaN among a, b and c is passed on. A new NaN is positive, with no payload.
/// A result is tiny if it was so before rounding.
/// </remarks>
internal static class ExactFloat
{
    private const ulong QuietBit = 1UL << 51, NewNan = 0x7FF8UL << 48, BeyondSingle = (1UL << 29) - 1;

    public static (ulong Bits, FloatStatus Raised) Apply(FloatTask task, bool isSingle, ulong a, ulong b, ulong c, Rounding rounding)
    {
        var x = FloatFormat.Double.Unpack(a);
        var y = FloatFormat.Double.Unpack(b);
        var z = FloatFormat.Double.Unpack(c);
        var signal = Array.Exists([x, y, z], each => each.Kind == FloatKind.SignalingNan) ? FloatStatus.SignalingNan : FloatStatus.None;
        switch (task)
        {
            case FloatTask.ToInteger or FloatTask.Truncate:
                return ToInteger(x, task == FloatTask.Truncate ? Rounding.TowardZero : rounding, signal);
            case FloatTask.CompareUnordered or FloatTask.CompareOrdered:
                var isInvalid = task == FloatTask.CompareOrdered && (x.IsNan || y.IsNan);
                return (QuickFloat.Compare(a, b), isInvalid ? signal | FloatStatus.InvalidComparison : signal);
        }

        var badProduct = task == FloatTask.MultiplyAdd && IsInfinityTimesZero(x, z) ? FloatStatus.InfinityTimesZero : FloatStatus.None;
        if (x.IsNan || y.IsNan || z.IsNan)
        {
            var nan = Array.Find([a, b, c], bits => double.IsNaN(HostFloat.DoubleOf(bits))) | QuietBit;
            return (isSingle ? nan & ~BeyondSingle : nan, signal | badProduct);
        }

        return badProduct == FloatStatus.None ? Calculate(task, isSingle, x, y, z, rounding) : (NewNan, badProduct);
    }

    private static (ulong, FloatStatus) Calculate(FloatTask task, bool isSingle, FloatParts x, FloatParts y, FloatParts z, Rounding mode)
    {
        var format = isSingle ? FloatFormat.Single : FloatFormat.Double;
        var (bits, raised) = Rounded(mode);
        if (raised.HasFlag(FloatExceptions.Invalid))
        {
            return (NewNan, WhyInvalid(task, x));
        }

        var isInexact = raised.HasFlag(FloatExceptions.Inexact);
        var status = If(isInexact, FloatStatus.Inexact)
            | If(raised.HasFlag(FloatExceptions.Overflow), FloatStatus.Overflow)
            | If(raised.HasFlag(FloatExceptions.DivideByZero), FloatStatus.ZeroDivide)
            | If(isInexact && IsTiny(), FloatStatus.Underflow);
        return (isSingle ? FloatBits.Widen((ulong)bits, 0, 0) : (ulong)bits, status);

        bool IsTiny() => (Rounded(Rounding.TowardZero).Bits & format.Infinity).IsZero;

        FloatOutcome Rounded(Rounding rounding) => task switch
        {
            FloatTask.Add => SoftFloat.Apply(FloatOperation.Add, x, y, format, rounding),
            FloatTask.Subtract => SoftFloat.Apply(FloatOperation.Subtract, x, y, format, rounding),
            FloatTask.Multiply => SoftFloat.Apply(FloatOperation.Multiply, x, y, format, rounding),
            FloatTask.Divide => SoftFloat.Apply(FloatOperation.Divide, x, y, format, rounding),
            FloatTask.SquareRoot => SoftFloat.Apply(FloatOperation.SquareRoot, x, x, format, rounding),
            FloatTask.MultiplyAdd => SoftFloat.Apply(FloatOperation.Add, ProductOf(x, z), y, format, rounding),
            _ => SoftFloat.Convert(x, format, rounding),
        };
    }

    private static FloatParts ProductOf(FloatParts x, FloatParts z) => x.IsInfinite || z.IsInfinite
        ? new(FloatKind.Infinite, x.IsNegative != z.IsNegative, BigInteger.One, 0)
        : new(FloatKind.Finite, x.IsNegative != z.IsNegative, x.Significand * z.Significand, x.Exponent + z.Exponent);

    private static (ulong, FloatStatus) ToInteger(FloatParts x, Rounding rounding, FloatStatus signal)
    {
        if (x.IsNan)
        {
            return (0x80000000, signal | FloatStatus.InvalidConversion);
        }

        var (bits, raised) = SoftFloat.ToInteger(x, rounding);
        var status = If(raised == FloatExceptions.Invalid, FloatStatus.InvalidConversion)
            | If(raised == FloatExceptions.Inexact, FloatStatus.Inexact);
        return ((ulong)Bits.SignExtend((ulong)bits, 32), status);
    }

    private static FloatStatus WhyInvalid(FloatTask task, FloatParts x) => task switch
    {
        FloatTask.Multiply => FloatStatus.InfinityTimesZero,
        FloatTask.Divide => x.IsInfinite ? FloatStatus.InfinityOverInfinity : FloatStatus.ZeroOverZero,
        FloatTask.SquareRoot => FloatStatus.InvalidRoot,
        _ => FloatStatus.InfinityLessInfinity,
    };

    private static bool IsInfinityTimesZero(FloatParts x, FloatParts z) => (x.IsInfinite && z.IsZero) || (x.IsZero && z.IsInfinite);

    private static FloatStatus If(bool holds, FloatStatus status) => holds ? status : FloatStatus.None;
}
