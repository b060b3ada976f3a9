namespace AsmDsl.Semantics;

/// <summary>
/// What one instruction does: straight-line operations, run in order. There are no branches inside a block; an effect that
/// happens only sometimes has a guard. Reads and loads see the writes and stores before them.
/// </summary>
internal sealed class IrBlock(Op[] ops)
{
    public Op[] Ops { get; } = ops;

    /// <summary>Whether the instruction writes something other than plain zero to a register that ignores writes.</summary>
    public bool DropsResult { get; init; }

    /// <summary>The condition on which all of it depends, on a machine where any instruction may have one.</summary>
    public Predicate? Predicate { get; init; }

    /// <summary>The value of an operand, if it is a constant.</summary>
    public ulong? ConstantAt(int index) => index != Op.None && Ops[index].Kind == OpKind.Constant ? Ops[index].Immediate : null;
}
