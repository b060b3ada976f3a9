using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>
/// A vertex of the control-flow graph. An instruction in a delay slot is two vertices: with the jump before it taken, and not.
/// </summary>
/// <param name="Node">The instruction that runs.</param>
/// <param name="IsPending">Whether the jump before it has been taken, and takes effect after it.</param>
internal readonly record struct FlowPoint(CodeNode Node, bool IsPending = false)
{
    /// <summary>The jump that may take effect once this instruction has run.</summary>
    public CodeNode? Jump => Node.Effects.AfterJump(Control)?.Pc switch
    {
        _ when FallThrough.Pc == RelativeAddress.EarlierTarget => Node.Previous,
        RelativeAddress.Target => Node,
        _ => null,
    };

    /// <summary>The delay slot that runs next if this instruction jumps.</summary>
    public FlowPoint? Slot => Node.Effects.AfterJump(Control) is { Pc: RelativeAddress.Following } && Node.Next is { } slot
        ? new FlowPoint(slot, IsPending: true)
        : null;

    /// <summary>The address that runs next if nothing jumps, past any annulled instruction.</summary>
    public ulong? Onward
    {
        get
        {
            var effects = Node.Effects;
            var next = FallThrough;
            var neverFallsThrough = effects.Stops || effects.Jump is { IsGuarded: false };
            if (neverFallsThrough || next.Pc != RelativeAddress.Following)
            {
                return null;
            }

            if (effects.Annuls)
            {
                next = next.Annul(RelativeAddress.AfterFollowing);
            }

            // If there is no instruction to skip, flow ends at the place where it should be.
            var last = next.Pc == RelativeAddress.AfterFollowing ? Node.Next ?? Node : Node;
            return last.Instruction.NextAddress;
        }
    }

    private ControlState<RelativeAddress> Control => new(RelativeAddress.Here, IsPending ? RelativeAddress.EarlierTarget : null);

    private ControlState<RelativeAddress> FallThrough => Control.FallThrough(RelativeAddress.Following);
}
