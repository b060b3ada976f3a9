using System.Globalization;
using System.Numerics;

namespace AsmDsl.Semantics;

/// <summary>
/// IEEE 754 arithmetic in any format, worked out exactly and then rounded. Where the standard leaves a choice, it chooses as qemu-sparc does:
/// a new NaN is positive with all its payload set, and of two NaNs the quiet one, or else the greater payload, is passed on.
/// </summary>
internal static class SoftFloat
{
    // Beyond this power of ten every format has overflowed or underflowed.
    private const int DecimalExponentLimit = 5000 + Limits.NumberDigits;

    public static FloatOutcome Apply(FloatOperation operation, FloatFormat format, BigInteger a, BigInteger b, Rounding rounding) =>
        Apply(operation, format.Unpack(a), format.Unpack(operation == FloatOperation.SquareRoot ? a : b), format, rounding);

    /// <summary>Operates on numbers of any format, and rounds to <paramref name="format"/>.</summary>
    public static FloatOutcome Apply(FloatOperation operation, FloatParts a, FloatParts b, FloatFormat format, Rounding rounding) =>
        a.IsNan || b.IsNan ? Propagate(a, b, format) : operation switch
        {
            FloatOperation.Add => Add(a, b, format, rounding),
            FloatOperation.Subtract => Add(a, b with { IsNegative = !b.IsNegative }, format, rounding),
            FloatOperation.Multiply => Multiply(a, b, format, rounding),
            FloatOperation.Divide => Divide(a, b, format, rounding),
            _ => SquareRoot(a, format, rounding),
        };

    public static FloatOutcome Convert(FloatParts a, FloatFormat format, Rounding rounding) =>
        a.IsNan ? Propagate(a, a, format) : a.IsInfinite ? Infinite(a.IsNegative, format) : format.Round(a.IsNegative, a.Significand, a.Exponent, rounding);

    public static FloatOutcome FromInteger(BigInteger value, FloatFormat format, Rounding rounding) => format.Round(value.Sign < 0, BigInteger.Abs(value), 0, rounding);

    /// <summary>Rounds to the bits of a signed 32-bit integer. What does not fit gives the nearer limit, and a NaN the upper.</summary>
    public static FloatOutcome ToInteger(FloatParts a, Rounding rounding)
    {
        var magnitude = FloatFormat.Shift(a.IsNegative, a.Significand, -a.Exponent, rounding, out var isInexact);
        var value = a.IsNegative ? -magnitude : magnitude;
        return a.Kind != FloatKind.Finite || value < int.MinValue || value > int.MaxValue
            ? new(a.IsNegative && !a.IsNan ? 0x80000000 : int.MaxValue, FloatExceptions.Invalid)
            : new((uint)(int)value, isInexact ? FloatExceptions.Inexact : FloatExceptions.None);
    }

    /// <summary>Gives a <see cref="FloatRelation"/>. With <paramref name="signals"/>, a quiet NaN is invalid too.</summary>
    public static FloatOutcome Compare(FloatParts a, FloatParts b, bool signals)
    {
        if (a.IsNan || b.IsNan)
        {
            return new((int)FloatRelation.Unordered, signals ? FloatExceptions.Invalid : SignalOf(a, b));
        }

        var unit = Math.Min(a.Exponent, b.Exponent);
        var order = a.IsInfinite || b.IsInfinite ? Rank(a) - Rank(b) : a.In(unit).CompareTo(b.In(unit));
        return new((int)(order == 0 ? FloatRelation.Equal : order < 0 ? FloatRelation.Less : FloatRelation.Greater));

        static int Rank(FloatParts x) => !x.IsInfinite ? 0 : x.IsNegative ? -1 : 1;
    }

    /// <summary>The nearest number to well-formed decimal text, or to <c>inf</c> or <c>nan</c> with any sign.</summary>
    public static FloatOutcome Parse(string text, FloatFormat format)
    {
        var (isNegative, body) = (text[0] == '-', text.TrimStart('+', '-'));
        if (body[0] is not ('.' or (>= '0' and <= '9')))
        {
            return body[0] is 'n' or 'N' ? new(format.WithSign(isNegative, format.SignBit - 1)) : Infinite(isNegative, format);
        }

        var parts = body.Split('e', 'E');
        var point = parts[0].IndexOf('.');
        var digits = BigInteger.Parse(parts[0].Replace(".", string.Empty), CultureInfo.InvariantCulture);
        var written = parts.Length > 1 ? BigInteger.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var power = (int)BigInteger.Max(-DecimalExponentLimit, BigInteger.Min(DecimalExponentLimit, written - (point < 0 ? 0 : parts[0].Length - point - 1)));
        var scale = BigInteger.Pow(10, Math.Abs(power));
        return power >= 0 ? format.Round(isNegative, digits * scale, 0, Rounding.Nearest) : format.RoundRatio(isNegative, digits, scale, 0, Rounding.Nearest);
    }

    private static FloatOutcome Invalid(FloatFormat format) => new(format.SignBit - 1, FloatExceptions.Invalid);

    private static FloatOutcome Infinite(bool isNegative, FloatFormat format) => new(format.WithSign(isNegative, format.Infinity));

    private static FloatExceptions SignalOf(FloatParts a, FloatParts b) =>
        a.Kind == FloatKind.SignalingNan || b.Kind == FloatKind.SignalingNan ? FloatExceptions.Invalid : FloatExceptions.None;

    private static FloatOutcome Propagate(FloatParts a, FloatParts b, FloatFormat format)
    {
        var takesFirst = !b.IsNan || (a.IsNan && (a.Significand > b.Significand || (a.Significand == b.Significand && !a.IsNegative)));
        var nan = takesFirst ? a : b;
        return new(format.WithSign(nan.IsNegative, format.Infinity | format.QuietBit | (nan.Significand << (nan.Exponent + format.FractionBits))), SignalOf(a, b));
    }

    private static FloatOutcome Add(FloatParts a, FloatParts b, FloatFormat format, Rounding rounding)
    {
        if (a.IsInfinite || b.IsInfinite)
        {
            return a.Kind == b.Kind && a.IsNegative != b.IsNegative ? Invalid(format) : Infinite((a.IsInfinite ? a : b).IsNegative, format);
        }

        var unit = Math.Min(a.Exponent, b.Exponent);
        var sum = a.In(unit) + b.In(unit);
        var isNegative = !sum.IsZero ? sum.Sign < 0 : a.IsNegative == b.IsNegative ? a.IsNegative : rounding == Rounding.Down;
        return format.Round(isNegative, BigInteger.Abs(sum), unit, rounding);
    }

    private static FloatOutcome Multiply(FloatParts a, FloatParts b, FloatFormat format, Rounding rounding) =>
        !a.IsInfinite && !b.IsInfinite ? format.Round(a.IsNegative != b.IsNegative, a.Significand * b.Significand, a.Exponent + b.Exponent, rounding)
        : a.IsZero || b.IsZero ? Invalid(format)
        : Infinite(a.IsNegative != b.IsNegative, format);

    private static FloatOutcome Divide(FloatParts a, FloatParts b, FloatFormat format, Rounding rounding)
    {
        var isNegative = a.IsNegative != b.IsNegative;
        return (a.IsInfinite && b.IsInfinite) || (a.IsZero && b.IsZero) ? Invalid(format)
            : a.IsInfinite ? Infinite(isNegative, format)
            : b.IsInfinite ? new(format.WithSign(isNegative, 0))
            : b.IsZero ? Infinite(isNegative, format) with { Raised = FloatExceptions.DivideByZero }
            : format.RoundRatio(isNegative, a.Significand, b.Significand, a.Exponent - b.Exponent, rounding);
    }

    private static FloatOutcome SquareRoot(FloatParts a, FloatFormat format, Rounding rounding)
    {
        if (a.IsZero || a.IsNegative || a.IsInfinite)
        {
            return a.IsNegative && !a.IsZero ? Invalid(format) : Convert(a, format, rounding);
        }

        var extra = (2 * (format.FractionBits + 4)) + (a.Exponent & 1);
        var square = a.Significand << extra;
        var root = BigInteger.One << ((FloatFormat.LengthOf(square) + 1) / 2);
        while ((root + (square / root)) >> 1 is var closer && closer < root)
        {
            root = closer;
        }

        return format.Round(false, (root << 1) + (square - (root * root)).Sign, ((a.Exponent - extra) / 2) - 1, rounding);
    }
}
