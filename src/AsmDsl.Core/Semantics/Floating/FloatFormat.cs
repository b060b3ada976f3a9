using System.Numerics;

namespace AsmDsl.Semantics;

/// <summary>An IEEE 754 binary format.</summary>
internal sealed class FloatFormat(int exponentBits, int fractionBits)
{
    public static readonly FloatFormat Single = new(8, 23);
    public static readonly FloatFormat Double = new(11, 52);
    public static readonly FloatFormat Quad = new(15, 112);

    public int FractionBits { get; } = fractionBits;

    public int Width { get; } = 1 + exponentBits + fractionBits;

    public BigInteger Infinity => Patterns.Infinity;

    public BigInteger SignBit => Patterns.SignBit;

    public BigInteger QuietBit => Patterns.QuietBit;

    /// <summary>The power of two that the last bit of a subnormal number stands for.</summary>
    public int LeastExponent { get; } = 2 - (1 << (exponentBits - 1)) - fractionBits;

    // Made on first use, since instruction tables name the formats and most programs never compute with them.
    private BitPatterns Patterns => field ??= new(BigInteger.One << (Width - 1), BigInteger.One << (FractionBits - 1));

    public static FloatFormat OfWidth(int width) => width switch
    {
        32 => Single,
        64 => Double,
        _ => Quad,
    };

    /// <summary>The number of bits in a positive integer.</summary>
    public static int LengthOf(BigInteger value)
    {
        var bytes = value.ToByteArray();
        var length = (bytes.Length - 1) * 8;
        for (int top = bytes[bytes.Length - 1]; top != 0; top >>= 1)
        {
            length++;
        }

        return length;
    }

    public FloatParts Unpack(BigInteger bits)
    {
        var isNegative = bits >= SignBit;
        var magnitude = bits & (SignBit - 1);
        var hiddenBit = QuietBit * 2;
        var fraction = magnitude & (hiddenBit - 1);
        if (magnitude > Infinity)
        {
            return new(fraction >= QuietBit ? FloatKind.QuietNan : FloatKind.SignalingNan, isNegative, fraction, -FractionBits);
        }

        if (magnitude == Infinity)
        {
            return new(FloatKind.Infinite, isNegative, 1, 0);
        }

        var biasedExponent = (int)(magnitude >> FractionBits);
        return biasedExponent == 0
            ? new(FloatKind.Finite, isNegative, fraction, LeastExponent)
            : new(FloatKind.Finite, isNegative, fraction | hiddenBit, LeastExponent + biasedExponent - 1);
    }

    public BigInteger WithSign(bool isNegative, BigInteger magnitude) => isNegative ? magnitude | SignBit : magnitude;

    /// <summary>Rounds <paramref name="significand"/> times a power of two. Tininess is judged after rounding.</summary>
    public FloatOutcome Round(bool isNegative, BigInteger significand, int exponent, Rounding rounding)
    {
        if (significand.IsZero)
        {
            return new(WithSign(isNegative, 0));
        }

        // The power of two of the result's last bit: first as if exponents had no limit, and then as the format allows.
        var unbounded = exponent + LengthOf(significand) - (FractionBits + 1);
        var last = Math.Max(unbounded, LeastExponent);
        var kept = Shift(isNegative, significand, last - exponent, rounding, out var isInexact);

        // The hidden bit, and any carry out of it, add to the exponent field.
        var magnitude = (new BigInteger(last - LeastExponent) << FractionBits) + kept;
        if (magnitude >= Infinity)
        {
            var isInfinite = rounding == Rounding.Nearest || rounding == (isNegative ? Rounding.Down : Rounding.Up);
            return new(WithSign(isNegative, isInfinite ? Infinity : Infinity - 1), FloatExceptions.Overflow | FloatExceptions.Inexact);
        }

        if (!isInexact)
        {
            return new(WithSign(isNegative, magnitude));
        }

        // Just below the least normal number, rounding with no limit on the exponent may still carry up to it.
        var isTiny = unbounded < LeastExponent - 1
            || (unbounded < LeastExponent && Shift(isNegative, significand, unbounded - exponent, rounding, out _) < QuietBit * 4);
        return new(WithSign(isNegative, magnitude), isTiny ? FloatExceptions.Underflow | FloatExceptions.Inexact : FloatExceptions.Inexact);
    }

    /// <summary>Rounds a fraction times a power of two.</summary>
    public FloatOutcome RoundRatio(bool isNegative, BigInteger numerator, BigInteger denominator, int exponent, Rounding rounding)
    {
        // With bits to spare, one more that says whether anything is left over rounds as the whole remainder would.
        var extra = LengthOf(denominator) + FractionBits + 4;
        var quotient = BigInteger.DivRem(numerator << extra, denominator, out var remainder);
        return Round(isNegative, (quotient << 1) + remainder.Sign, exponent - extra - 1, rounding);
    }

    /// <summary>Divides a magnitude by a power of two, and rounds it to an integer.</summary>
    public static BigInteger Shift(bool isNegative, BigInteger magnitude, int bits, Rounding rounding, out bool isInexact)
    {
        var kept = magnitude >> bits;
        var lost = bits <= 0 ? 0 : magnitude - (kept << bits);
        isInexact = !lost.IsZero;
        var goesUp = isInexact && (rounding == Rounding.Nearest
            ? lost + (kept.IsEven ? 0 : 1) > BigInteger.One << (bits - 1)
            : rounding == (isNegative ? Rounding.Down : Rounding.Up));
        return goesUp ? kept + 1 : kept;
    }

    private sealed record BitPatterns(BigInteger SignBit, BigInteger QuietBit)
    {
        public BigInteger Infinity { get; } = SignBit - (QuietBit * 2);
    }
}
