using System.Numerics;

namespace AsmDsl.Verification.Claims;

/// <summary>The integers from one to another, both included. A null end is no limit.</summary>
internal readonly record struct Interval(BigInteger? Least, BigInteger? Greatest)
{
    /// <summary>Null if there is no end to them.</summary>
    public BigInteger? Count => Greatest - Least is { } gap ? BigInteger.Max(0, gap + 1) : null;

    public static Interval Of(NumberType type) => type.IsUnbounded ? default : new Interval(type.Least, type.Greatest);

    public Interval Intersect(Interval other) => new(
        Least is null || other.Least > Least ? other.Least : Least,
        Greatest is null || other.Greatest < Greatest ? other.Greatest : Greatest);

    public BigInteger Clamp(BigInteger value)
    {
        var raised = BigInteger.Max(value, Least ?? value);
        return BigInteger.Min(raised, Greatest ?? raised);
    }
}
