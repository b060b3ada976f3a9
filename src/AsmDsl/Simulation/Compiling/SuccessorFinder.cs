using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Works out where an instruction can lead, by applying the rule for delay slots to each jump that it may take.</summary>
/// <remarks>
/// The last jump that is taken wins, so the successors are listed from the last jump backwards, and end with one that has no guard.
/// Compiled code has one local for a computed target, so an instruction that would need two at once is left to the interpreter.
/// So is one whose annulling does not follow from which successor is taken.
/// </remarks>
internal sealed class SuccessorFinder(Position position, Instruction instruction, Op[] ops, Machine machine)
{
    private readonly Destination following = new(instruction.NextAddress);
    private readonly ulong addressMask = machine.CodeSpace.AddressMask;

    /// <summary>The successors, or null if compiled code cannot follow them.</summary>
    public List<Successor>? Find()
    {
        var jumps = FindJumps();
        var annuls = Array.FindAll(ops, op => op.Kind == OpKind.Annul);
        var isComputedPending = position.Pending is { IsComputed: true };
        var changesFlow = jumps.Count > 0 || annuls.Length > 0;
        if ((isComputedPending && changesFlow) || jumps.Count(jump => jump.Target.IsComputed) > 1)
        {
            return null;
        }

        var successors = jumps.ConvertAll(Taking);
        if (successors is not [.., { Guard: Op.None }])
        {
            successors.Add(new Successor(Op.None, Jump: null, position.FallThrough(following)));
        }

        return annuls switch
        {
            [] => successors,
            [{ IsGuarded: false }] => successors.ConvertAll(Annulling),
            [var annul] when jumps is [var only] && AreOpposite(annul.Guard, only.Guard) => [successors[0], Annulling(successors[1])],
            _ => null,
        };
    }

    private List<TakenJump> FindJumps()
    {
        var jumps = new List<TakenJump>();
        for (var i = ops.Length - 1; i >= 0 && jumps is not [.., { Guard: Op.None }]; i--)
        {
            if (ops[i] is { Kind: OpKind.Jump } jump)
            {
                var target = ops[jump.A] is { Kind: OpKind.Constant } constant
                    ? new Destination(constant.Immediate & addressMask)
                    : new Destination(position.Next.Address, IsComputed: true);
                jumps.Add(new TakenJump(jump.Guard, (Transfer)jump.Target!, target, jump.A));
            }
        }

        return jumps;
    }

    private Successor Taking(TakenJump jump) => new(jump.Guard, jump, position.Jump(following, jump.Target, jump.Transfer.IsDelayed));

    private Successor Annulling(Successor plain)
    {
        var afterSkipped = (plain.To.Next.Address + (ulong)machine.Instructions.UnitCells) & addressMask;
        return new Successor(plain.Guard, plain.Jump, plain.To.Annul(new Destination(afterSkipped)));
    }

    private bool AreOpposite(short one, short other) => other != Op.None && (Negates(one, other) || Negates(other, one));

    private bool Negates(short negation, short plain) =>
        ops[negation] is { Kind: OpKind.Xor } op && op.A == plain && ops[op.B] is { Kind: OpKind.Constant, Immediate: 1 };
}
