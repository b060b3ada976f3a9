using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Verification.Claims;

/// <summary>An integer type as C# has it, with <c>bool</c> as one of a single bit.</summary>
internal readonly record struct NumberType(int Width, bool IsSigned)
{
    public static NumberType Bool => new(1, IsSigned: false);

    public static NumberType Char => new(16, IsSigned: false);

    public static NumberType Int => new(32, IsSigned: true);

    public static NumberType Long => new(64, IsSigned: true);

    public static NumberType Unbounded => new(Bits.Unbounded, IsSigned: true);

    public bool IsUnbounded => Width == Bits.Unbounded;

    public BigInteger Least => IsSigned ? -(BigInteger.One << (Width - 1)) : 0;

    public BigInteger Greatest => Least + (BigInteger.One << Width) - 1;

    public static NumberType? Of(Type type) => type switch
    {
        _ when type == typeof(bool) => Bool,
        _ when type == typeof(char) => Char,
        _ when DataTypes.Find(type) is { IsFloat: false } known => new NumberType(known.Width, known.IsSigned),
        _ => null,
    };

    public static BigInteger Unbox(object value) => value switch
    {
        BigInteger large => large,
        ulong unsigned => unsigned,
        _ => Convert.ToInt64(value, null),
    };

    public static object Box(BigInteger value, Type type) => type switch
    {
        _ when type == typeof(BigInteger) => value,
        _ when type == typeof(ulong) => (object)(ulong)value,
        _ => Convert.ChangeType((long)value, type, null),
    };

    public bool Includes(NumberType other) => IsUnbounded || (!other.IsUnbounded && Least <= other.Least && other.Greatest <= Greatest);

    /// <summary>The value of this type that has the same low bits.</summary>
    public BigInteger Wrap(BigInteger value) => IsUnbounded ? value : ((value - Least) & (Greatest - Least)) + Least;
}
