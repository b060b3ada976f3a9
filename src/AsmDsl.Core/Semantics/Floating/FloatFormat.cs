using System.Numerics;

namespace AsmDsl.Semantics;

/// <summary>The IEEE 754 exceptions, in the order in which SPARC keeps them.</summary>
[Flags]
internal enum FloatExceptions
{
    None = 0,
    Inexact = 1,
    DivideByZero = 2,
    Underflow = 4,
    Overflow = 8,
    Invalid = 16,
}

/// <summary>The direction of rounding, numbered as in SPARC's and MIPS's status registers.</summary>
internal enum Rounding
{
    Nearest,
    TowardZero,
    Up,
    Down,
}

/// <summary>How two numbers compare.</summary>
internal enum FloatRelation
{
    Equal,
    Less,
    Greater,
    Unordered,
}

/// <summary>The operations that round their result.</summary>
internal enum FloatOperation
{
    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>Takes only the first operand.</summary>
    SquareRoot,
}

/// <summary>The bits of a result, and the exceptions that it raised.</summary>
internal readonly record struct FloatOutcome(BigInteger Bits, FloatExceptions Raised = FloatExceptions.None);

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

    public static FloatFormat OfWidth(int width) => width == 32 ? Single : width == 64 ? Double : Quad;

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
        var (isNegative, magnitude, hidden) = (bits >= SignBit, bits & (SignBit - 1), QuietBit * 2);
        var (biased, fraction) = ((int)(magnitude >> FractionBits), magnitude & (hidden - 1));
        return magnitude > Infinity ? new(fraction >= QuietBit ? FloatKind.QuietNan : FloatKind.SignalingNan, isNegative, fraction, -FractionBits)
            : magnitude == Infinity ? new(FloatKind.Infinite, isNegative, 1, 0)
            : new(FloatKind.Finite, isNegative, biased == 0 ? fraction : fraction | hidden, LeastExponent + Math.Max(0, biased - 1));
    }

    public BigInteger WithSign(bool isNegative, BigInteger magnitude) => isNegative ? magnitude | SignBit : magnitude;

    /// <summary>Rounds <paramref name="significand"/> times a power of two. Tininess is judged after rounding.</summary>
    public FloatOutcome Round(bool isNegative, BigInteger significand, int exponent, Rounding rounding)
    {
        if (significand.IsZero)
        {
            return new(WithSign(isNegative, 0));
        }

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

        var isTiny = unbounded < LeastExponent - 1
            || (unbounded < LeastExponent && Shift(isNegative, significand, unbounded - exponent, rounding, out _) < QuietBit * 4);
        return new(WithSign(isNegative, magnitude),
            !isInexact ? FloatExceptions.None : isTiny ? FloatExceptions.Underflow | FloatExceptions.Inexact : FloatExceptions.Inexact);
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

/// <summary>What a floating-point datum is.</summary>
internal enum FloatKind
{
    Finite,
    Infinite,
    SignalingNan,
    QuietNan,
}

/// <summary>A datum taken apart: its magnitude is <paramref name="Significand"/> times two to the <paramref name="Exponent"/>.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="IsNegative">Its sign.</param>
/// <param name="Significand">For a NaN, its payload.</param>
/// <param name="Exponent">For a NaN, the power that makes the payload a fraction.</param>
internal readonly record struct FloatParts(FloatKind Kind, bool IsNegative, BigInteger Significand, int Exponent)
{
    public bool IsNan => Kind >= FloatKind.SignalingNan;

    public bool IsInfinite => Kind == FloatKind.Infinite;

    public bool IsZero => Significand.IsZero;

    /// <summary>The signed value, in units of a power of two that is no greater than its own.</summary>
    public BigInteger In(int exponent) => (IsNegative ? -Significand : Significand) << (Exponent - exponent);
}
