using System.Runtime.InteropServices;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>The kinds of thing that may be known about a value.</summary>
internal enum KnownKind : byte
{
    Nothing,
    Constant,

    /// <summary>What the location in <see cref="Known.Base"/> held when the routine was entered, plus a constant.</summary>
    Entry,

    /// <summary>The address that the call or trap in <see cref="Known.Base"/> left to come back to.</summary>
    Link,

    /// <summary>It came from memory, and so may be something that was saved there.</summary>
    Loaded,

    /// <summary>The stack pointer, after paths have met that moved it by different amounts.</summary>
    Uneven,

    /// <summary>A constant plus an index.</summary>
    Indexed,

    /// <summary>Some entry of the table at a constant address.</summary>
    TableEntry,

    /// <summary>The lowest <see cref="Known.Base"/> bits are constant.</summary>
    LowBits,
}

/// <summary>What is known about a value on every path to some point.</summary>
[StructLayout(LayoutKind.Auto)] // A third smaller than in this order, and states are copied often.
internal readonly record struct Known(KnownKind Kind, ulong Number = 0, int Base = 0)
{
    public ulong? Constant => Kind is KnownKind.Constant or KnownKind.Link ? Number : null;

    public static Known Of(ulong number) => new(KnownKind.Constant, number);

    public static Known EntryOf(int location) => new(KnownKind.Entry, 0, location);

    /// <summary>The result of a pure operation.</summary>
    public static Known Apply(in Op op, Known a, Known b, Known c)
    {
        var mask = Bits.Mask(op.Width);
        return (op.Kind, a.Constant, b.Constant) switch
        {
            (OpKind.Select, { } condition, _) => condition != 0 ? b : c,
            (OpKind.Select or OpKind.Intrinsic, _, _) => default,
            (OpKind.Resize or OpKind.SignExtend, _, _) => Convert(op, a),
            ( >= OpKind.IntegerAdd, { } x, { } y) => Integer(op.Kind, x, y),
            (_, { } x, { } y) => Of(Arithmetic.Evaluate(op.Kind, op.Width, op.OperandWidth, x, y)),
            (OpKind.Add, _, { } y) => a.Plus(y, mask),
            (OpKind.Add, { } x, _) => b.Plus(x, mask),
            (OpKind.Subtract, _, { } y) => a.Plus(0 - y, mask),
            (OpKind.And, 0, _) or (OpKind.And, _, 0) => Of(0),
            (OpKind.And, _, { } y) when (y & 0xFF) == 0 => new Known(KnownKind.LowBits, 0, (y & 0xFFFF) == 0 ? 16 : 8),
            (OpKind.Or, _, { } y) when a.Kind == KnownKind.LowBits => a with { Number = (a.Number | y) & Bits.Mask(a.Base) },
            (OpKind.Or, var x, var y) when x == mask || y == mask => Of(mask),
            _ => default,
        };
    }

    /// <summary>The value of the lowest bits, if they are constant.</summary>
    public ulong? Low(int width) => (Kind == KnownKind.LowBits && width <= Base ? Number : Constant) & Bits.Mask(width);

    /// <summary>How far this is from what a location held at entry, if it is that plus a constant.</summary>
    public long? OffsetFrom(int location, int width) => Kind == KnownKind.Entry && Base == location ? Bits.SignExtend(Number, width) : null;

    public Known Plus(ulong addend, ulong mask) => Kind switch
    {
        KnownKind.Entry or KnownKind.Indexed or KnownKind.Constant => this with { Number = (Number + addend) & mask },
        KnownKind.Uneven => this,
        _ => new Known(KnownKind.Indexed, addend & mask),
    };

    /// <summary>What is known where two paths meet. A loop may push any number of times, so only other paths make a stack uneven.</summary>
    public Known Join(Known other, bool mayBeUneven) =>
        this == other ? this
        : mayBeUneven && Kind is KnownKind.Entry or KnownKind.Uneven && other.Kind is KnownKind.Entry or KnownKind.Uneven ? new Known(KnownKind.Uneven)
        : default;

    private static Known Convert(in Op op, Known a) =>
        a.Low(Math.Min(op.Width, op.OperandWidth)) is { } low ? Of(Arithmetic.Evaluate(op.Kind, op.Width, op.OperandWidth, low, 0))
        : a.Kind is KnownKind.Loaded or KnownKind.TableEntry ? a
        : default;

    private static Known Integer(OpKind kind, ulong a, ulong b) =>
        IntegerPool.IsSmall(a) && IntegerPool.IsSmall(b) && Arithmetic.Evaluate(kind, (long)a, (long)b) is var result && IntegerPool.IsSmall(result)
            ? Of((ulong)(long)result)
            : default;
}
