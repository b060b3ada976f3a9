using System.Numerics;

namespace AsmDsl.Semantics;

/// <summary>A datum taken apart. Its magnitude is the significand times two to the exponent.</summary>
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
