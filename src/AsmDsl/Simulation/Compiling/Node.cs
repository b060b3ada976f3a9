using System.Reflection.Emit;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>One instruction at one <see cref="Position"/> in a region.</summary>
internal sealed class Node
{
    private readonly MemorySpace dataSpace;
    private readonly AddressRange? likelyLoadRange;

    private Node(
        Position position, Site site, Instruction instruction, FastPath fastPath, List<Successor> successors, SharedProgram program)
    {
        Position = position;
        Site = site;
        Instruction = instruction;
        Ops = fastPath.Ops;
        Assumed = fastPath.Assumed;
        Successors = successors;
        Accesses = RelativeAccess.FindAll(Ops);
        Condition = EffectShapes.FindCondition(Ops, successors);
        dataSpace = program.Machine.DataSpace;
        if (!NeedsGeneralCode(site, instruction))
        {
            likelyLoadRange = FindLikelyLoadRange(program.Spaces[dataSpace.Index]);
            var accessesHopefully = likelyLoadRange is not null || Array.Exists(Ops, MayBeMisaligned);
            IsOptimistic = accessesHopefully || fastPath.HasShortcuts || FirstCallOrReturn is not null
                || Housekeeping.IsCalledBy(instruction.Ops);
        }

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

    /// <inheritdoc cref="RelativeAccess.FindAll"/>
    public RelativeAccess?[] Accesses { get; }

    /// <summary>For a conditional jump with other effects, such as a pop of pc: the guard of them all. Otherwise none.</summary>
    public short Condition { get; }

    public HashSet<Register> Reads { get; } = [];

    public HashSet<Register> Writes { get; } = [];

    /// <summary>Whether it may leave itself to the interpreter, before it has changed anything.</summary>
    public bool HasSideExit { get; }

    /// <summary>Whether its code takes its rare paths to be never taken.</summary>
    public bool Speculates { get; private init; }

    /// <summary>
    /// Whether its code handles only the usual case, and leaves the rest to the interpreter: an access that is aligned, a load from
    /// where it loaded before, a call for which the call stack has room, a return from the latest call, floating-point operands that a
    /// shortcut takes, or no need of housekeeping.
    /// </summary>
    public bool IsOptimistic { get; }

    /// <summary>The jump of its first successor, if that is a call or a return.</summary>
    public TakenJump? FirstCallOrReturn => Successors is [{ Jump: { Transfer.Kind: not TransferKind.Branch } jump }, ..] ? jump : null;

    /// <summary>The steps of the <see cref="Housekeeping"/> that its code does first, if it does any.</summary>
    public List<Node> Prelude { get; private init; } = [];

    /// <summary>Whether it is written at run time, and so checks its own bits.</summary>
    public bool IsVariable { get; private init; }

    /// <summary>The edges of all its successors.</summary>
    public List<Edge> Edges { get; } = [];

    /// <summary>The next node that has run most often, if there is any.</summary>
    public Node? BusiestNext => Edges.MaxBy(edge => edge.Node?.Site.Hits ?? -1)?.Node;

    /// <summary>The node that always follows it, on the same path.</summary>
    public Node? SureNext => Successors is [{ To.Next.IsComputed: false }] && Edges is [{ Node: { IsInline: true } next }] ? next : null;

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
        var isGeneral = NeedsGeneralCode(site, instruction);
        var isTrusted = instruction is { HasTakenRarePath: false, DefeatsSpeculation: false };
        var speculates = isTrusted && Array.Exists(ops, op => op.Target == Speculation.Rare);
        var fastPath = new FastPath(ops, speculates, takesShortcuts: !isGeneral);
        if (fastPath.HasShortcuts && !EffectShapes.CanDefer(fastPath.Ops))
        {
            // A shortcut has a requirement that these operands never meet.
            fastPath = new FastPath(ops, speculates, takesShortcuts: false);
        }

        if (!EffectShapes.CanDefer(fastPath.Ops))
        {
            return null;
        }

        var successors = new SuccessorFinder(position, instruction, fastPath.Ops, program.Machine).Find();
        if (successors is null)
        {
            return null;
        }

        var steps = isGeneral ? Housekeeping.StepsOf(ops, program) : [];
        return new Node(position, site, instruction, fastPath, successors, program)
        {
            Speculates = speculates,
            IsVariable = ops != instruction.Ops,
            Prelude = steps.ConvertAll(NodeForStep),
        };

        Node NodeForStep(Op[] step) =>
            new(position, site, instruction, new FastPath(step, speculates: false, takesShortcuts: false), successors: [], program);
    }

    /// <summary>Whether it writes a register, or changes its bank.</summary>
    public bool Changes(Register register) => Writes.Contains(register) || (register.Selector is { } selector && Writes.Contains(selector));

    /// <summary>Readable addresses outside which its loads may be left to the interpreter.</summary>
    public AddressRange? LikelyRangeIn(MemorySpace space) => space == dataSpace ? likelyLoadRange : null;

    /// <summary>Each version of a rewritten instruction has a profile of its own, so each would have to fail in its turn.</summary>
    private static bool NeedsGeneralCode(Site site, Instruction instruction) => instruction.NeedsGeneralCode || site.ChangedBits != 0;

    private static bool MayBeMisaligned(Op op) =>
        op.Kind is OpKind.Load or OpKind.Store && FlatMemory.Suits(op.Space) && op.Space.AlignmentMask(op.Cells) < (ulong)op.Cells - 1;

    /// <summary>The range that all its loads have been from so far. If it has never run, the one with its code is a fair guess.</summary>
    private AddressRange? FindLikelyLoadRange(ImagePages data)
    {
        if (!FlatMemory.Suits(dataSpace) || !Array.Exists(Ops, op => op.Kind == OpKind.Load && op.Space == dataSpace))
        {
            return null;
        }

        if (Instruction.LoadAddresses is not var (lowest, highest))
        {
            return Site.Hits == 0 ? data.ReadableRangeAround(Site.Address) : null;
        }

        return data.ReadableRangeAround(lowest) is { } range && range.Contains(highest) ? range : null;
    }
}
