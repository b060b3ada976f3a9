using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>An instruction's IR in as few computations as microcode needs for it.</summary>
/// <remarks>
/// Equal computations become one. A mask or an inversion becomes part of the arithmetic before it, and an addition part of the load or
/// store after it. Only reads and effects keep an order.
/// </remarks>
internal sealed class ComputationGraph
{
    private readonly Op[] ops;
    private readonly Computation[] values;
    private readonly List<Computation> shared = [];

    public ComputationGraph(Op[] ops)
    {
        this.ops = ops;
        values = new Computation[ops.Length];
        for (var i = 0; i < ops.Length; i++)
        {
            var op = ops[i];
            values[i] = op.Kind < OpKind.Read ? Simplify(op) : Ordered(op);
            if (op.Kind >= OpKind.Read)
            {
                Sequence.Add(values[i]);
            }
        }
    }

    /// <summary>The reads and effects, in order.</summary>
    public List<Computation> Sequence { get; } = [];

    /// <summary>What an operation of the IR has become.</summary>
    public Computation this[int index] => values[index];

    public Computation Constant(ulong value) => Share(new Computation(OpKind.Constant, value) { Immediate = value });

    private static int SpareBitsOf(Op op) => Bits.MaxWidth - Math.Min((int)op.OperandWidth, Bits.MaxWidth);

    /// <summary>A guard need not be one bit, so a test that something differs from zero is that thing itself.</summary>
    private static Computation AsGuard(Computation condition) =>
        condition is { Kind: OpKind.Equal, Flip: 1, Mask: 1, Operands: [var tested, { IsZero: true }] } ? tested : condition;

    private Computation Simplify(Op op)
    {
        if (op.Kind == OpKind.Constant)
        {
            return Constant(op.Immediate);
        }

        var mask = Bits.Mask(op.Width);
        var a = values[op.A];
        ulong? constant = op.B != Op.None && ops[op.B].Kind == OpKind.Constant ? ops[op.B].Immediate : null;
        return (op.Kind, constant) switch
        {
            (OpKind.Resize, _) => Masked(a, mask),
            (OpKind.And, { } bits) => Masked(a, mask & bits),
            (OpKind.Xor, { } bits) when a.IsArithmetic && (bits & ~a.Mask) == 0 => Share(a.With(a.Flip ^ bits, a.Mask)),
            (OpKind.LessSigned, 0) when SumThatMayOverflow(ops[op.A]) is { } sum => Overflows(sum, SpareBitsOf(op)),
            _ => Share(new Computation(op.Kind, mask) { Operands = OperandsOf(op), SpareBits = SpareBitsOf(op), Target = op.Target }),
        };
    }

    /// <summary>Knows the usual test of an addition: a sum overflows if <c>(a ^ sum) &amp; (b ^ sum)</c> is negative.</summary>
    private Computation? SumThatMayOverflow(Op tested)
    {
        if (tested.Kind != OpKind.And || ops[tested.A].Kind != OpKind.Xor || ops[tested.B].Kind != OpKind.Xor)
        {
            return null;
        }

        var left = ops[tested.A];
        var right = ops[tested.B];
        var sum = values[left.B];

        // A constant is always the second operand.
        var b = values[right.A] == sum ? values[right.B] : values[right.A];
        var bothHaveSum = values[right.A] == sum || values[right.B] == sum;
        return bothHaveSum && ops[left.B].Kind == OpKind.Add && sum.HasOperands(values[left.A], b) ? sum : null;
    }

    /// <summary>A sum is less than A just if B is negative, unless it overflows. With a constant B that is one comparison.</summary>
    private Computation Overflows(Computation sum, int spareBits)
    {
        var b = sum.Operands[1];
        var isLess = Less(sum, sum.Operands[0]);
        return Share(b.Kind == OpKind.Constant
            ? isLess.With(flip: b.Immediate << spareBits >> 63, kept: 1)
            : new Computation(OpKind.Xor, mask: 1) { Operands = [isLess, Less(b, Constant(0))] });

        Computation Less(Computation x, Computation y) =>
            Share(new Computation(OpKind.LessSigned, mask: 1) { Operands = [x, y], SpareBits = spareBits });
    }

    private Computation Masked(Computation value, ulong mask)
    {
        if ((value.Mask & ~mask) == 0)
        {
            return value;
        }

        var kept = value.Mask & mask;
        return Share(value.IsArithmetic ? value.With(value.Flip, kept) : new Computation(OpKind.Resize, kept) { Operands = [value] });
    }

    private Computation Ordered(Op op) => new(op.Kind, op.Kind == OpKind.Store ? ulong.MaxValue : Bits.Mask(op.Width))
    {
        Operands = op.Kind switch
        {
            OpKind.Load => AddendsOf(values[op.A], op.Space),
            OpKind.Store => [.. AddendsOf(values[op.A], op.Space), values[op.B]],
            _ => OperandsOf(op),
        },
        Guard = op.IsGuarded ? AsGuard(values[op.Guard]) : null,
        Target = op.Target switch
        {
            MemorySpace space => new AccessShape(space, op.Cells),
            Service service when service == Speculation.Rare => null,
            var other => other,
        },
    };

    /// <summary>Two values whose sum is an address, once the space has wrapped it.</summary>
    private Computation[] AddendsOf(Computation address, MemorySpace space)
    {
        var isPlainSum = address is { Kind: OpKind.Add, Flip: 0 } && (space.AddressMask & ~address.Mask) == 0;
        return isPlainSum ? address.Operands : [address, Constant(0)];
    }

    private Computation[] OperandsOf(Op op) => op switch
    {
        { A: Op.None } => [],
        { B: Op.None } => [values[op.A]],
        { C: Op.None } => [values[op.A], values[op.B]],
        _ => [values[op.A], values[op.B], values[op.C]],
    };

    private Computation Share(Computation value)
    {
        if (shared.Find(value.IsSameAs) is { } same)
        {
            return same;
        }

        shared.Add(value);
        return value;
    }
}
