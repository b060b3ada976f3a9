namespace AsmDsl.Analysis;

/// <summary>A vertex of the control-flow graph. An instruction in a delay slot is two vertices: with the jump before it taken, and not.</summary>
/// <param name="Node">The instruction that runs.</param>
/// <param name="IsPending">Whether the jump before it has been taken, and takes effect after it.</param>
internal readonly record struct FlowPoint(CodeNode Node, bool IsPending = false)
{
    /// <summary>Orders the vertices by address.</summary>
    public int Key => (Node.Index * 2) + (IsPending ? 1 : 0);

    /// <summary>The jump that may take effect once this instruction has run.</summary>
    public CodeNode? Jump => IsPending ? Node.Previous : Node.Effects is { Jump: not null, HasSlot: false } ? Node : null;

    /// <summary>The delay slot that runs next if this instruction jumps.</summary>
    public FlowPoint? Slot => !IsPending && Node.Effects.HasSlot && Node.Next is { } slot ? new FlowPoint(slot, IsPending: true) : null;

    /// <summary>The address that runs next if nothing jumps, past any annulled instruction.</summary>
    public ulong? Onward => IsPending || Node.Effects.Stops || Node.Effects.Jump is { IsGuarded: false } ? null
        : Node.Effects.Annuls && Node.Next is { } skipped ? skipped.Instruction.NextAddress
        : Node.Instruction.NextAddress;
}
