using System.Runtime.InteropServices;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>What is known about a value on every path to some point: the abstract value of the flow analysis.</summary>
/// <remarks><see cref="Identities"/> says which simplifications are shared with the IR, and why the others cannot be.</remarks>
[StructLayout(LayoutKind.Auto)] // A third smaller than in this order, and states are copied often.
internal readonly record struct Known(KnownKind Kind, ulong Number = 0, int Base = 0)
{
    public ulong? Constant => Kind is KnownKind.Constant or KnownKind.Link ? Number : null;

    private bool IsRelativeToEntry => Kind is KnownKind.Entry or KnownKind.Uneven;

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
            ( >= OpKind.IntegerAdd, { } x, { } y) => Arithmetic.EvaluateSmall(op.Kind, x, y) is { } result ? Of(result) : default,
            (_, { } x, { } y) => Of(Arithmetic.Evaluate(op.Kind, op.Width, op.OperandWidth, x, y)),
            (OpKind.Add, _, { } y) => a.Plus(y, mask),
            (OpKind.Add, { } x, _) => b.Plus(x, mask),
            (OpKind.Subtract, _, { } y) => a.Plus(0 - y, mask),
            (OpKind.And, { } x, _) when Absorbs(op, x) => Of(x),
            (OpKind.And, _, { } y) when Absorbs(op, y) => Of(y),

            // A write to the low byte or half of a register clears those bits with an and, and sets them with an or.
            (OpKind.And, _, { } y) when (y & 0xFF) == 0 => new Known(KnownKind.LowBits, 0, (y & 0xFFFF) == 0 ? 16 : 8),
            (OpKind.Or, _, { } y) when a.Kind == KnownKind.LowBits => a with { Number = (a.Number | y) & Bits.Mask(a.Base) },
            (OpKind.Or, { } x, _) when Absorbs(op, x) => Of(x),
            (OpKind.Or, _, { } y) when Absorbs(op, y) => Of(y),
            _ => default,
        };
    }

    /// <summary>The value of the lowest bits, if they are constant.</summary>
    public ulong? Low(int width) => (Kind == KnownKind.LowBits && width <= Base ? Number : Constant) & Bits.Mask(width);

    /// <summary>How far this is from what a location held at entry, if it is that plus a constant.</summary>
    public long? OffsetFrom(int location, int width) =>
        Kind == KnownKind.Entry && Base == location ? Bits.SignExtend(Number, width) : null;

    /// <summary>Whether this is the return address that an instruction left.</summary>
    public bool IsLinkOf(CodeNode call) => Kind == KnownKind.Link && Base == call.Index;

    public Known Plus(ulong addend, ulong mask) => Kind switch
    {
        KnownKind.Entry or KnownKind.Indexed or KnownKind.Constant => this with { Number = (Number + addend) & mask },
        KnownKind.Uneven => this,
        _ => new Known(KnownKind.Indexed, addend & mask),
    };

    /// <summary>What is known where two paths meet. A loop may push any number of times, so only other paths make a stack uneven.</summary>
    public Known Join(Known other, bool mayBeUneven)
    {
        if (this == other)
        {
            return this;
        }

        return mayBeUneven && IsRelativeToEntry && other.IsRelativeToEntry ? new Known(KnownKind.Uneven) : default;
    }

    /// <summary>Whether a commutative operation gives one constant operand, whatever the other is.</summary>
    private static bool Absorbs(in Op op, ulong constant) =>
        Identities.WithConstant(op.Kind, isZero: constant == 0, isAllOnes: constant == Bits.Mask(op.Width)) == Identity.Right;

    private static Known Convert(in Op op, Known a)
    {
        if (a.Low(Math.Min(op.Width, op.OperandWidth)) is { } low)
        {
            return Of(Arithmetic.Evaluate(op.Kind, op.Width, op.OperandWidth, low, 0));
        }

        return a.Kind is KnownKind.Loaded or KnownKind.TableEntry ? a : default;
    }
}
