using System.Reflection.Emit;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>One instruction at one <see cref="Position"/> in a region.</summary>
internal sealed class Node
{
    private Node(Position position, Site site, Instruction instruction, FastPath fastPath, List<Successor> successors)
    {
        Position = position;
        Site = site;
        Instruction = instruction;
        Ops = fastPath.Ops;
        Assumed = fastPath.Assumed;
        Successors = successors;
        IsOptimistic = !instruction.NeedsGeneralCode && (FirstCallOrReturn is not null || Array.Exists(Ops, MayBeMisaligned));
        HasSideExit = IsOptimistic;
        foreach (var op in Ops)
        {
            HasSideExit |= op.Kind is OpKind.Load or OpKind.Store or OpKind.Fault || OpKinds.IsUnbounded(op.Kind);

            // A guarded write is compiled as a choice between the new value and the old.
            if (op is { Kind: OpKind.Read } or { Kind: OpKind.Write, IsGuarded: true })
            {
                Reads.Add(op.Register);
            }

            if (op.Kind == OpKind.Write)
            {
                Writes.Add(op.Register);
            }
        }
    }

    public Position Position { get; }

    public Site Site { get; }

    public Instruction Instruction { get; }

    /// <summary>The IR of its <see cref="FastPath"/>.</summary>
    public Op[] Ops { get; }

    /// <inheritdoc cref="FastPath.Assumed"/>
    public IReadOnlyDictionary<Register, ulong> Assumed { get; }

    /// <summary>The ways in which it can end, to be tested in order. The last has no condition.</summary>
    public List<Successor> Successors { get; }

    public HashSet<Register> Reads { get; } = [];

    public HashSet<Register> Writes { get; } = [];

    /// <summary>Whether it may leave itself to the interpreter, before it has changed anything.</summary>
    public bool HasSideExit { get; }

    /// <summary>Whether its code takes its rare paths to be never taken.</summary>
    public bool Speculates { get; private init; }

    /// <summary>
    /// Whether its code handles only the usual case, and leaves the rest to the interpreter: an access that is aligned, a call for which
    /// the call stack has room, or a return from the latest call.
    /// </summary>
    public bool IsOptimistic { get; }

    /// <summary>The jump of its first successor, if that is a call or a return.</summary>
    public TakenJump? FirstCallOrReturn => Successors[0].Jump is { Transfer.Kind: not TransferKind.Branch } jump ? jump : null;

    /// <summary>Whether it is written at run time, and so checks its own bits.</summary>
    public bool IsVariable { get; private init; }

    /// <summary>The edges of all its successors.</summary>
    public List<Edge> Edges { get; } = [];

    /// <summary>The next node that has run most often, if there is any.</summary>
    public Node? BusiestNext => Edges.MaxBy(edge => edge.Node?.Site.Hits ?? -1)?.Node;

    public int Predecessors { get; set; }

    public bool IsEntry { get; set; }

    /// <summary>Whether an innermost cycle is left for it.</summary>
    public bool FollowsCycle { get; set; }

    /// <summary>Whether its code follows that of its only predecessor, and shares what is known there. Otherwise it is a join.</summary>
    public bool IsInline => Predecessors == 1 && !IsEntry && !FollowsCycle;

    /// <summary>The most steps from here to the next check of the budget. Zero until that has been measured.</summary>
    public int Reach { get; set; }

    /// <summary>The loop whose registers are in locals here.</summary>
    public Loop? Loop { get; set; }

    /// <summary>The cycle that it is in, if that has no others inside it.</summary>
    public List<Node>? InnermostCycle { get; set; }

    /// <summary>The lazy flags, as bits, that may be read from here on before they are written.</summary>
    public ulong LiveFlags { get; set; }

    /// <summary>The lazy flags, as bits, that an exit may need from here on before they are written.</summary>
    public ulong ExposedFlags { get; set; }

    public Label Label { get; set; }

    /// <summary>Makes the node, or returns null if the instruction is better left to the interpreter.</summary>
    public static Node? TryCreate(Position position, Site site, Instruction instruction, Op[] ops, SharedProgram program)
    {
        var isTrusted = instruction is { HasTakenRarePath: false, DefeatsSpeculation: false };
        var speculates = isTrusted && Array.Exists(ops, op => op.Target == Speculation.Rare);
        var fastPath = new FastPath(ops, speculates);
        if (!CanDeferEffects(fastPath.Ops))
        {
            return null;
        }

        var successors = new SuccessorFinder(position, instruction, fastPath.Ops, program.Machine).Find();
        return successors is null
            ? null
            : new Node(position, site, instruction, fastPath, successors) { Speculates = speculates, IsVariable = ops != instruction.Ops };
    }

    private static bool MayBeMisaligned(Op op) =>
        op.Kind is OpKind.Load or OpKind.Store && FlatMemory.Suits(op.Space) && op.Space.AlignmentMask(op.Cells) < (ulong)op.Cells - 1;

    /// <summary>Compiled code makes all its checks before any change. That must not alter what the instruction does.</summary>
    private static bool CanDeferEffects(Op[] ops)
    {
        var storedTo = new HashSet<MemorySpace>();

        // The selectors of the banked registers that have been written. Changing one would send that write to another bank.
        var selectorsUsed = new HashSet<Register>();
        foreach (var op in ops)
        {
            switch (op.Kind)
            {
                case OpKind.Fault when !op.IsGuarded:
                case OpKind.Load when storedTo.Contains(op.Space):
                case OpKind.Write when selectorsUsed.Contains(op.Register):
                    return false;
                case OpKind.Store:
                    storedTo.Add(op.Space);
                    break;
                case OpKind.Write when op.Register.Selector is { } selector:
                    selectorsUsed.Add(selector);
                    break;
            }
        }

        return true;
    }
}
