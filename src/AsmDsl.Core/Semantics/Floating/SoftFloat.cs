using System.Globalization;
using System.Numerics;

namespace AsmDsl.Semantics;

/// <summary>
/// IEEE 754 arithmetic in any format, worked out exactly and then rounded. Where the standard leaves a choice, it chooses as qemu-sparc
/// does: a new NaN is positive with all its payload set, and of two NaNs the quiet one, or else the greater payload, is passed on.
/// </summary>
internal static class SoftFloat
{
    // Beyond this power of ten every format has overflowed or underflowed.
    private const int DecimalExponentLimit = 5000 + Limits.NumberDigits;

    public static FloatOutcome Apply(FloatOperation operation, FloatFormat format, BigInteger a, BigInteger b, Rounding rounding) =>
        Apply(operation, format.Unpack(a), format.Unpack(operation == FloatOperation.SquareRoot ? a : b), format, rounding);

    /// <summary>Operates on numbers of any format, and rounds to <paramref name="format"/>.</summary>
    public static FloatOutcome Apply(FloatOperation operation, FloatParts a, FloatParts b, FloatFormat format, Rounding rounding) =>
        operation switch
        {
            _ when a.IsNan || b.IsNan => Propagate(a, b, format),
            FloatOperation.Add => Add(a, b, format, rounding),
            FloatOperation.Subtract => Add(a, b with { IsNegative = !b.IsNegative }, format, rounding),
            FloatOperation.Multiply => Multiply(a, b, format, rounding),
            FloatOperation.Divide => Divide(a, b, format, rounding),
            _ => SquareRoot(a, format, rounding),
        };

    public static FloatOutcome Convert(FloatParts a, FloatFormat format, Rounding rounding) => a.Kind switch
    {
        FloatKind.Finite => format.Round(a.IsNegative, a.Significand, a.Exponent, rounding),
        FloatKind.Infinite => Infinite(a.IsNegative, format),
        _ => Propagate(a, a, format),
    };

    public static FloatOutcome FromInteger(BigInteger value, FloatFormat format, Rounding rounding) =>
        format.Round(value.Sign < 0, BigInteger.Abs(value), 0, rounding);

    /// <summary>Rounds to the bits of a signed 32-bit integer. What does not fit gives the nearer limit, and a NaN the upper.</summary>
    public static FloatOutcome ToInteger(FloatParts a, Rounding rounding)
    {
        var magnitude = FloatFormat.Shift(a.IsNegative, a.Significand, -a.Exponent, rounding, out var isInexact);
        var value = a.IsNegative ? -magnitude : magnitude;
        var fits = a.Kind == FloatKind.Finite && value >= int.MinValue && value <= int.MaxValue;
        return fits
            ? new((uint)(int)value, isInexact ? FloatExceptions.Inexact : FloatExceptions.None)
            : new(a.IsNegative && !a.IsNan ? 0x80000000 : int.MaxValue, FloatExceptions.Invalid);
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
        var relation = order switch
        {
            0 => FloatRelation.Equal,
            < 0 => FloatRelation.Less,
            _ => FloatRelation.Greater,
        };
        return new((int)relation);

        static int Rank(FloatParts x) => x switch
        {
            { IsInfinite: false } => 0,
            { IsNegative: true } => -1,
            _ => 1,
        };
    }

    /// <summary>The nearest number to well-formed decimal text, or to <c>inf</c> or <c>nan</c> with any sign.</summary>
    public static FloatOutcome Parse(string text, FloatFormat format)
    {
        var isNegative = text[0] == '-';
        var body = text.TrimStart('+', '-');
        if (body[0] is not ('.' or (>= '0' and <= '9')))
        {
            return body[0] is 'n' or 'N' ? new(format.WithSign(isNegative, format.SignBit - 1)) : Infinite(isNegative, format);
        }

        var parts = body.Split('e', 'E');
        var point = parts[0].IndexOf('.');
        var digits = BigInteger.Parse(parts[0].Replace(".", string.Empty), CultureInfo.InvariantCulture);
        var written = parts.Length > 1 ? BigInteger.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var fractionDigits = point < 0 ? 0 : parts[0].Length - point - 1;
        var power = (int)BigInteger.Max(-DecimalExponentLimit, BigInteger.Min(DecimalExponentLimit, written - fractionDigits));
        var scale = BigInteger.Pow(10, Math.Abs(power));
        return power >= 0
            ? format.Round(isNegative, digits * scale, 0, Rounding.Nearest)
            : format.RoundRatio(isNegative, digits, scale, 0, Rounding.Nearest);
    }

    private static FloatOutcome Invalid(FloatFormat format) => new(format.SignBit - 1, FloatExceptions.Invalid);

    private static FloatOutcome Infinite(bool isNegative, FloatFormat format) => new(format.WithSign(isNegative, format.Infinity));

    private static FloatExceptions SignalOf(FloatParts a, FloatParts b) =>
        a.Kind == FloatKind.SignalingNan || b.Kind == FloatKind.SignalingNan ? FloatExceptions.Invalid : FloatExceptions.None;

    private static FloatOutcome Propagate(FloatParts a, FloatParts b, FloatFormat format)
    {
        var firstIsGreater = a.Significand > b.Significand || (a.Significand == b.Significand && !a.IsNegative);
        var nan = !b.IsNan || (a.IsNan && firstIsGreater) ? a : b;
        var payload = nan.Significand << (nan.Exponent + format.FractionBits);
        return new(format.WithSign(nan.IsNegative, format.Infinity | format.QuietBit | payload), SignalOf(a, b));
    }

    private static FloatOutcome Add(FloatParts a, FloatParts b, FloatFormat format, Rounding rounding)
    {
        if (a.IsInfinite || b.IsInfinite)
        {
            var areOpposite = a.Kind == b.Kind && a.IsNegative != b.IsNegative;
            return areOpposite ? Invalid(format) : Infinite((a.IsInfinite ? a : b).IsNegative, format);
        }

        var unit = Math.Min(a.Exponent, b.Exponent);
        var sum = a.In(unit) + b.In(unit);
        var zeroIsNegative = a.IsNegative == b.IsNegative ? a.IsNegative : rounding == Rounding.Down;
        var isNegative = sum.IsZero ? zeroIsNegative : sum.Sign < 0;
        return format.Round(isNegative, BigInteger.Abs(sum), unit, rounding);
    }

    private static FloatOutcome Multiply(FloatParts a, FloatParts b, FloatFormat format, Rounding rounding)
    {
        var isNegative = a.IsNegative != b.IsNegative;
        if (a.IsInfinite || b.IsInfinite)
        {
            return a.IsZero || b.IsZero ? Invalid(format) : Infinite(isNegative, format);
        }

        return format.Round(isNegative, a.Significand * b.Significand, a.Exponent + b.Exponent, rounding);
    }

    private static FloatOutcome Divide(FloatParts a, FloatParts b, FloatFormat format, Rounding rounding)
    {
        var isNegative = a.IsNegative != b.IsNegative;
        return (a, b) switch
        {
            ({ IsInfinite: true }, { IsInfinite: true }) or ({ IsZero: true }, { IsZero: true }) => Invalid(format),
            ({ IsInfinite: true }, _) => Infinite(isNegative, format),
            (_, { IsInfinite: true }) => new(format.WithSign(isNegative, 0)),
            (_, { IsZero: true }) => Infinite(isNegative, format) with { Raised = FloatExceptions.DivideByZero },
            _ => format.RoundRatio(isNegative, a.Significand, b.Significand, a.Exponent - b.Exponent, rounding),
        };
    }

    private static FloatOutcome SquareRoot(FloatParts a, FloatFormat format, Rounding rounding)
    {
        if (a.IsZero || a.IsNegative || a.IsInfinite)
        {
            return a.IsNegative && !a.IsZero ? Invalid(format) : Convert(a, format, rounding);
        }

        // Newton's method from above, on a significand that is widened so that the exponent is even and the root has bits to spare.
        var extra = (2 * (format.FractionBits + 4)) + (a.Exponent & 1);
        var square = a.Significand << extra;
        var root = BigInteger.One << ((FloatFormat.LengthOf(square) + 1) / 2);
        while ((root + (square / root)) >> 1 is var closer && closer < root)
        {
            root = closer;
        }

        var sticky = (square - (root * root)).Sign;
        return format.Round(false, (root << 1) + sticky, ((a.Exponent - extra) / 2) - 1, rounding);
    }
}
