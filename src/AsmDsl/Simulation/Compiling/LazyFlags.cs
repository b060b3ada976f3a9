using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// Which condition codes a region computes only on demand. Flags that its instructions always write together form a group. A write keeps
/// just the operands and a <see cref="FlagRecipe"/>; a branch turns them into one comparison, and an exit leaves them to the interpreter.
/// </summary>
internal sealed class LazyFlags
{
    public const int MostGroups = 5, MostOperands = 6;

    private readonly List<Register> flags = [];

    public LazyFlags(List<Node> nodes, RegisterFile registers)
    {
        foreach (var flag in registers.All.Where(register => register is { Role: RegisterRole.Flag, Selector: null } && nodes.Exists(node => node.Writes.Contains(register))))
        {
            var group = Groups.Find(known => known.Count < MostOperands && nodes.TrueForAll(node => node.Writes.Contains(flag) == node.Writes.Contains(known[0])));
            if (group is null && Groups.Count < MostGroups)
            {
                Groups.Add(group = []);
            }

            group?.Add(flag);
            flags.AddRange(group is null ? [] : [flag]);
        }

        FindLiveness(nodes);
    }

    public List<List<Register>> Groups { get; } = [];

    public bool IsLazy(Register register) => register.Role == RegisterRole.Flag && flags.Contains(register);

    public ulong BitOf(Register flag) => 1UL << flags.IndexOf(flag);

    public List<Register> In(ulong bits) => flags.FindAll(flag => (bits & BitOf(flag)) != 0);

    private ulong BitsOf(HashSet<Register> registers)
    {
        ulong bits = 0;
        flags.ForEach(flag => bits |= registers.Contains(flag) ? BitOf(flag) : 0);
        return bits;
    }

    private void FindLiveness(List<Node> nodes)
    {
        var (reads, writes) = (new ulong[nodes.Count], new ulong[nodes.Count]);
        for (var i = 0; i < nodes.Count; i++)
        {
            (reads[i], writes[i]) = (BitsOf(nodes[i].Reads), BitsOf(nodes[i].Writes));
        }

        for (var changed = flags.Count > 0; changed;)
        {
            changed = false;
            for (var i = nodes.Count - 1; i >= 0; i--)
            {
                var node = nodes[i];
                var (live, exposed) = (0UL, node.Outcomes.Exists(outcome => outcome.To.Next.IsComputed) ? ulong.MaxValue : 0);
                foreach (var edge in node.Edges)
                {
                    live |= edge.Node?.LiveFlags ?? 0;
                    exposed |= edge is { Node: { } next, IsBackward: false } ? next.ExposedFlags : ulong.MaxValue;
                }

                (live, exposed) = (reads[i] | (live & ~writes[i]), node.MayExit ? ulong.MaxValue : exposed & ~writes[i]);
                changed |= live != node.LiveFlags || exposed != node.ExposedFlags;
                (node.LiveFlags, node.ExposedFlags) = (live, exposed);
            }
        }
    }
}

/// <summary>How to compute a group of flags from a few saved operands.</summary>
/// <param name="number">What compiled code stores to name it; never zero.</param>
/// <param name="flags">The group.</param>
/// <param name="values">The value of each flag, over the operands.</param>
/// <param name="operands">The locals that hold the operands.</param>
/// <param name="firstSlot">The slot in which the first operand is saved.</param>
internal sealed class FlagRecipe(int number, List<Register> flags, Term[] values, Term[] operands, int firstSlot)
{
    public int Number => number;

    public Term[] Operands => operands;

    /// <summary>The IR that sets the flags from the saved operands.</summary>
    public Op[] Ops => field ??= IrBuilder.Build(e =>
    {
        for (var i = 0; i < values.Length; i++)
        {
            e[flags[i]] = Rebuild(e, values[i]);
        }
    }).Ops;

    public Term ValueOf(Register flag) => values[flags.IndexOf(flag)];

    private Value Rebuild(IrBuilder e, Term term) => term.Kind switch
    {
        OpKind.Constant => Value.Of(term.Bits, term.Width),
        OpKind.Read => e[new Register("operand", term.Width, RegisterRole.Hidden, firstSlot + Array.IndexOf(operands, term))],
        _ => e.Pure(term.Kind, term.Width, Rebuild(e, term.A!), RebuildAny(e, term.B), RebuildAny(e, term.C), term.Intrinsic),
    };

    private Value? RebuildAny(IrBuilder e, Term? term) => term is null ? default(Value?) : Rebuild(e, term);
}
