using AsmDsl.Describing.Operands;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

/// <summary>A checked expression or statement: its type, and how to record it in the IR.</summary>
/// <remarks>
/// Every mistake is found when this is made, so <see cref="Lift"/> cannot fail. It gives a value of exactly <see cref="Width"/> bits,
/// or for a number, 64 bits in two's complement. Each call records the effects again, so a user calls it once.
/// </remarks>
/// <param name="Width">The number of bits; <see cref="NumberWidth"/> for a number; less than that for a statement.</param>
/// <param name="Lift">Records it, and gives its value.</param>
internal sealed record Typed(int Width, Func<Frame, Value> Lift)
{
    public const int NumberWidth = 0;

    public bool IsNumber => Width == NumberWidth;

    public bool HasValue => Width >= NumberWidth;

    /// <summary>Its value, if that is known from the description alone. Lifting it then has no effect, and needs no frame.</summary>
    public long? Constant { get; init; }

    /// <summary>The values that a number can have, if it comes straight from a constant, an operand or some bits.</summary>
    public (long Least, long Greatest)? Range { get; init; }

    /// <summary>For a number that is only some bits, extended: those bits. Comparing them directly makes smaller IR.</summary>
    public (Typed Bits, bool IsSigned)? Source { get; init; }

    /// <summary>Whether it is a product that is never negative but may need all 64 bits, as one of two 32-bit words may.</summary>
    public bool IsFullProduct { get; init; }

    /// <summary>For a place: records the steps that find it. It is called in place of <see cref="Lift"/>.</summary>
    public Func<Frame, Location>? Locate { get; init; }

    /// <summary>Whether it is a place that can be written.</summary>
    public bool IsWritable { get; init; }

    /// <summary>Whether it is a place with an address.</summary>
    public bool IsInMemory { get; init; }

    /// <summary>The operand that it is, if it is nothing more.</summary>
    public DescribedOperand? Operand { get; init; }

    /// <summary>The width of what <see cref="Lift"/> gives.</summary>
    public int LiftedWidth => IsNumber ? Bits.MaxWidth : Width;

    public static Typed Statement(Action<Frame> record) => new(-1, frame =>
    {
        record(frame);
        return default;
    });

    public static Typed Number(long value) => Of(Value.Of((ulong)value, Bits.MaxWidth), NumberWidth);

    public static Typed Place(int width, Func<Frame, Location> locate) =>
        new(width, frame => locate(frame).Read(frame.Builder)) { Locate = locate, IsWritable = true };

    /// <summary>A pure function of one value, which is worked out at once if that is constant.</summary>
    public Typed Then(int width, Func<Value, Value> function) =>
        Constant is null ? new(width, frame => function(Lift(frame))) : Of(function(Lift(null!)), width);

    /// <summary>A pure function of this value and then another.</summary>
    public Typed With(Typed other, int width, Func<Value, Value, Value> function) => Constant is null || other.Constant is null
        ? new(width, frame => function(Lift(frame), other.Lift(frame)))
        : Of(function(Lift(null!), other.Lift(null!)), width);

    /// <summary>These bits, read as a number.</summary>
    public Typed Extended(bool isSigned)
    {
        var number = Then(NumberWidth, bits => isSigned ? bits.SignExtend(Bits.MaxWidth) : bits.Resize(Bits.MaxWidth));
        var greatest = (long)Bits.Mask(isSigned ? Width - 1 : Math.Min(Width, 63));
        return number with { Source = (this, isSigned), Range = number.Range ?? (isSigned ? ~greatest : 0, greatest) };
    }

    /// <summary>Its low bits. A number is extended by its sign if need be, and bits with zeros.</summary>
    public Typed Cut(int width) => Source is var (bits, isSigned)
        ? bits.Then(width, value => isSigned ? value.SignExtend(width) : value.Resize(width))
        : Then(width, value => value.Resize(width));

    /// <summary>The same, with a step recorded before it.</summary>
    public Typed After(Action<Frame> step) => this with
    {
        Lift = frame =>
        {
            step(frame);
            return Lift(frame);
        },
        Locate = Locate is null ? null : frame =>
        {
            step(frame);
            return Locate(frame);
        },
        Source = Source is var (bits, isSigned) ? (bits.After(step), isSigned) : null,
        Constant = null,
        Operand = null,
    };

    private static Typed Of(Value constant, int width)
    {
        var number = (long)constant.Constant;
        return new Typed(width, _ => constant) { Constant = number, Range = width == NumberWidth ? (number, number) : null };
    }
}
