using System.Reflection.Emit;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>One instruction at one position in a region.</summary>
internal sealed class Node
{
    private Node(Position position, Site site, Instruction instruction, UsualPath usual, List<Outcome> outcomes)
    {
        (Position, Site, Instruction, Ops, Assumed, Outcomes) = (position, site, instruction, usual.Ops, usual.Assumed, outcomes);
        foreach (var op in Ops)
        {
            MayExit |= op.Kind is OpKind.Load or OpKind.Store or OpKind.Fault or (>= OpKind.IntegerAdd and <= OpKind.IntegerLess);
            if (op.Kind == OpKind.Read || (op.Kind == OpKind.Write && op.IsGuarded))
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

    /// <summary>The IR of its <see cref="UsualPath"/>.</summary>
    public Op[] Ops { get; }

    /// <inheritdoc cref="UsualPath.Assumed"/>
    public IReadOnlyDictionary<Register, ulong> Assumed { get; }

    /// <summary>The ways in which it can end, to be tested in order. The last has no condition.</summary>
    public List<Outcome> Outcomes { get; }

    public HashSet<Register> Reads { get; } = [];

    public HashSet<Register> Writes { get; } = [];

    /// <summary>Whether it may leave itself to the interpreter, before it has changed anything.</summary>
    public bool MayExit { get; }

    /// <summary>Whether its code takes its rare paths to be never taken.</summary>
    public bool Speculates { get; private init; }

    /// <summary>Whether it is written at run time, and so checks its own bits.</summary>
    public bool IsVariable { get; private init; }

    public List<Edge> Edges { get; } = [];

    public int Predecessors { get; set; }

    public bool IsEntry { get; set; }

    /// <summary>Whether its code follows that of its only predecessor, and shares what is known there.</summary>
    public bool IsInline => Predecessors == 1 && !IsEntry;

    /// <summary>The most steps from here to the next check of the budget.</summary>
    public int Reach { get; set; }

    /// <summary>The loop whose registers are in locals here.</summary>
    public Loop? Loop { get; set; }

    /// <summary>The lazy flags, as bits, that may be read from here on before they are written.</summary>
    public ulong LiveFlags { get; set; }

    /// <summary>The lazy flags, as bits, that an exit may need from here on before they are written.</summary>
    public ulong ExposedFlags { get; set; }

    public Label Label { get; set; }

    /// <summary>Makes the node, or returns null if the instruction is better left to the interpreter.</summary>
    public static Node? TryCreate(Position position, Site site, Instruction instruction, Op[] ops, SharedProgram program)
    {
        var speculates = instruction is { HasTakenRarePath: false, DefeatsSpeculation: false } && Array.Exists(ops, op => op.Target == Speculation.Rare);
        var usual = new UsualPath(ops, speculates);
        return CanDeferEffects(usual.Ops) && FindOutcomes(position, instruction, usual.Ops, program) is { } outcomes
            ? new Node(position, site, instruction, usual, outcomes) { Speculates = speculates, IsVariable = ops != instruction.Ops }
            : null;
    }

    /// <summary>Compiled code makes all its checks before any change, so that the interpreter can start the instruction afresh.</summary>
    private static bool CanDeferEffects(Op[] ops)
    {
        var changed = new HashSet<object>();
        foreach (var op in ops)
        {
            switch (op.Kind)
            {
                case OpKind.Fault when !op.IsGuarded:
                case OpKind.Load when changed.Contains(op.Space):
                case OpKind.Write when changed.Any(earlier => (earlier as Register)?.Selector == op.Register):
                    return false;
                case OpKind.Store or OpKind.Write:
                    changed.Add(op.Target!);
                    break;
            }
        }

        return true;
    }

    private static List<Outcome>? FindOutcomes(Position position, Instruction instruction, Op[] ops, SharedProgram program)
    {
        var jumps = new List<Outcome>();
        var (mask, annul) = (program.Code.Space.AddressMask, -1);
        var following = new Destination(instruction.NextAddress);
        var next = position.FallThrough(following).Next;
        for (var i = ops.Length - 1; i >= 0; i--)
        {
            if (ops[i].Kind == OpKind.Annul)
            {
                annul = annul < 0 ? i : int.MaxValue;
            }
            else if (ops[i].Kind == OpKind.Jump && jumps is not [.., { Guard: Op.None }])
            {
                var target = ops[ops[i].A] is { Kind: OpKind.Constant } constant
                    ? new Destination(constant.Immediate & mask)
                    : new Destination(position.Next.Address, IsComputed: true);
                var transfer = (Transfer)ops[i].Target!;
                jumps.Add(new Outcome(ops[i].Guard, transfer, target, ops[i].A, position.Jump(following, target, transfer.IsDelayed)));
            }
        }

        // There is one local for a computed target.
        if ((next.IsComputed && (jumps.Count > 0 || annul >= 0)) || jumps.Count(jump => jump.Target!.Value.IsComputed) > 1)
        {
            return null;
        }

        var guard = jumps is [var only] ? only.Guard : Op.None;
        if (jumps is not [.., { Guard: Op.None }])
        {
            jumps.Add(new Outcome(Op.None, null, null, Op.None, new Position(next)));
        }

        if (annul < 0)
        {
            return jumps;
        }

        // Annulling must be certain, or go with the jump's not being taken.
        var isCertain = annul != int.MaxValue && !ops[annul].IsGuarded;
        if (!isCertain && (annul == int.MaxValue || guard == Op.None || !IsOpposite(ops, ops[annul].Guard, guard)))
        {
            return null;
        }

        return jumps.ConvertAll(outcome => !isCertain && outcome.Transfer is not null ? outcome : outcome with
        {
            Edges = [],
            To = outcome.To.Annul(new Destination((outcome.To.Next.Address + (ulong)program.Machine.Instructions.UnitCells) & mask)),
        });
    }

    private static bool IsOpposite(Op[] ops, int a, int b) => Negates(ops, a, b) || Negates(ops, b, a);

    private static bool Negates(Op[] ops, int negation, int plain) =>
        ops[negation] is { Kind: OpKind.Xor } op && op.A == plain && ops[op.B] is { Kind: OpKind.Constant, Immediate: 1 };
}

/// <summary>One way in which an instruction can end.</summary>
/// <param name="Guard">The operation that must be set for it, or none.</param>
/// <param name="Transfer">The jump that is taken, if one is.</param>
/// <param name="Target">Where that jump goes.</param>
/// <param name="TargetValue">The operation that gives that place.</param>
/// <param name="To">The position that follows.</param>
internal sealed record Outcome(short Guard, Transfer? Transfer, Destination? Target, short TargetValue, Position To)
{
    /// <summary>The one edge of a fixed position; for a computed one, an edge for each address that it has been seen to have.</summary>
    public List<Edge> Edges { get; init; } = [];
}

/// <summary>A way from one instruction to a fixed position.</summary>
internal sealed class Edge(Position to)
{
    public Position To { get; } = to;

    /// <summary>Null if the position is outside the region.</summary>
    public Node? Node { get; set; }

    /// <summary>Whether it closes a cycle, and so checks the budget of steps.</summary>
    public bool IsBackward { get; set; }
}
