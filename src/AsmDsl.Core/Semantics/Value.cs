namespace AsmDsl.Semantics;

/// <summary>
/// A width-typed value in an instruction's meaning. Operators build IR, and fold at once where the operands are constants.
/// A C# number takes the width of the value that it meets; other widths must agree. <c>&gt;&gt;</c> is signed and
/// <c>&gt;&gt;&gt;</c> is not, as in C#.
/// </summary>
internal readonly struct Value
{
    private Value(ulong constant, int width)
    {
        Constant = width == 0 ? constant : constant & Bits.Mask(width);
        Width = Bits.RequireWidth(width);
    }

    internal Value(IrBuilder builder, short index, int width)
    {
        Builder = builder;
        Index = index;
        Width = width;
    }

    public static Value True => Of(1, 1);

    public static Value False => Of(0, 1);

    /// <summary>The width in bits, or zero for a number that has not met a width yet.</summary>
    public int Width { get; }

    public bool IsConstant => Builder is null;

    public ulong Constant { get; }

    public Value IsZero => Is(0);

    public Value IsNegative => LessSigned(0);

    internal IrBuilder? Builder { get; }

    internal short Index { get; }

    /// <summary>One bit, counted from the least significant.</summary>
    public Value this[int bit] => Slice(bit, 1);

    public static implicit operator Value(long number) => new((ulong)number, 0);

    public static Value operator +(Value a, Value b) => Folding.Binary(OpKind.Add, a, b);

    public static Value operator -(Value a, Value b) => Folding.Binary(OpKind.Subtract, a, b);

    public static Value operator *(Value a, Value b) => Folding.Binary(OpKind.Multiply, a, b);

    public static Value operator &(Value a, Value b) => Folding.Binary(OpKind.And, a, b);

    public static Value operator |(Value a, Value b) => Folding.Binary(OpKind.Or, a, b);

    public static Value operator ^(Value a, Value b) => Folding.Binary(OpKind.Xor, a, b);

    public static Value operator <<(Value a, Value count) => Folding.Shift(OpKind.ShiftLeft, a, count);

    public static Value operator >>(Value a, Value count) => Folding.Shift(OpKind.ShiftRightSigned, a, count);

    public static Value operator >>>(Value a, Value count) => Folding.Shift(OpKind.ShiftRight, a, count);

    public static Value operator ~(Value a) => a ^ -1;

    public static Value operator !(Value condition) => condition ^ True;

    public static Value operator -(Value a) => 0 - a;

    public static Value Of(ulong constant, int width) => new(constant, width);

    /// <summary>Joins values into one, the most significant first.</summary>
    public static Value Concat(params Value[] parts)
    {
        var width = parts.Sum(part => part.Width);
        if (width > Bits.MaxWidth)
        {
            throw Bits.UnsupportedWidth(width);
        }

        var joined = Of(0, width);
        foreach (var part in parts)
        {
            joined = (joined << part.Width) | part.Resize(width);
        }

        return joined;
    }

    public static Value Apply(Intrinsic function, int width, Value a, Value b = default, Value c = default) =>
        Folding.Apply(function, width, a, b, c);

    public Value Is(Value other) => Folding.Binary(OpKind.Equal, this, other);

    public Value IsNot(Value other) => !Is(other);

    public Value LessUnsigned(Value other) => Folding.Binary(OpKind.LessUnsigned, this, other);

    public Value LessSigned(Value other) => Folding.Binary(OpKind.LessSigned, this, other);

    public Value DivideUnsigned(Value divisor) => Folding.Binary(OpKind.DivideUnsigned, this, divisor);

    /// <summary>Truncates for a fixed width, and rounds down for unbounded integers.</summary>
    public Value DivideSigned(Value divisor) => Folding.Binary(OpKind.DivideSigned, this, divisor);

    public Value RemainderUnsigned(Value divisor) => Folding.Binary(OpKind.RemainderUnsigned, this, divisor);

    public Value RemainderSigned(Value divisor) => Folding.Binary(OpKind.RemainderSigned, this, divisor);

    /// <summary>Truncates or zero-extends. To or from an unbounded integer, the value must be small.</summary>
    public Value Resize(int width) => Folding.Convert(OpKind.Resize, this, width);

    public Value SignExtend(int width) => Folding.Convert(OpKind.SignExtend, this, width);

    public Value Slice(int lowBit, int width) => (this >>> lowBit).Resize(width);

    /// <summary>This value with its low bits replaced by <paramref name="low"/>.</summary>
    public Value WithLow(Value low) => low.Width == Width ? low : (this & ~(long)Bits.Mask(low.Width)) | low.Resize(Width);

    /// <summary>Chooses between two values by this one-bit condition.</summary>
    public Value Select(Value whenSet, Value whenClear) => Folding.Select(this, whenSet, whenClear);

    /// <summary>Gives a plain number its width, and checks that any other value has it already.</summary>
    internal Value Typed(int width)
    {
        if (Width == 0)
        {
            return Of(Constant, width);
        }

        return Width == width ? this : throw new InvalidOperationException($"A {Width}-bit value is used where {width} bits are needed.");
    }
}
