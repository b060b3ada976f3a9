using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>A load or store whose address is some value plus a constant.</summary>
/// <param name="Op">The access.</param>
/// <param name="BaseOp">The position of the operation that gives the value.</param>
/// <param name="Base">
/// What names that value: a register, if it is what that holds when the instruction starts, or else the position again.
/// </param>
/// <param name="Offset">The constant.</param>
internal sealed record RelativeAccess(Op Op, int BaseOp, object Base, int Offset)
{
    public bool IsStore => Op.Kind == OpKind.Store;

    /// <summary>The offset of its last cell.</summary>
    public int LastOffset => Offset + Op.Cells - 1;

    /// <summary>For each operation: its description, if it is an access with an address of 32 bits and a small constant.</summary>
    public static RelativeAccess?[] FindAll(Op[] ops)
    {
        var accesses = new RelativeAccess?[ops.Length];
        var bases = new object?[ops.Length];
        var written = new HashSet<Register?>();
        for (var i = 0; i < ops.Length; i++)
        {
            var op = ops[i];
            if (op.Kind == OpKind.Write)
            {
                written.Add(op.Register);
            }
            else if (op.Kind == OpKind.Read && !written.Contains(op.Register) && !written.Contains(op.Register.Selector))
            {
                bases[i] = op.Register;
            }
            else if (op is { Kind: OpKind.Load or OpKind.Store, OperandWidth: 32, Space.AddressBits: 32 })
            {
                var baseOp = Split(ops, op.A, out var offset);
                var isSmall = offset is >= short.MinValue and <= short.MaxValue && ops[baseOp].Kind != OpKind.Constant;
                accesses[i] = isSmall ? new RelativeAccess(op, baseOp, bases[baseOp] ?? baseOp, offset) : null;
            }
        }

        return accesses;
    }

    public bool HasBaseOf(RelativeAccess other) => Op.Space == other.Op.Space && Base.Equals(other.Base);

    private static int Split(Op[] ops, int index, out int offset)
    {
        offset = 0;
        while (ops[index] is { Kind: OpKind.Add or OpKind.Subtract } sum && ops[sum.B].Kind == OpKind.Constant)
        {
            var constant = (int)ops[sum.B].Immediate;
            offset += sum.Kind == OpKind.Add ? constant : -constant;
            index = sum.A;
        }

        return index;
    }
}
