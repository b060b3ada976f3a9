using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Which flags a region computes only on demand, and where each is needed.</summary>
/// <remarks>
/// Flags that the region's instructions always write together form a group, so a group is written whole or not at all. A write keeps
/// just its operands and a <see cref="DeferredFlags"/>. A branch on the same path turns those into one comparison. Across a join, a
/// <em>live</em> flag, which the region may read, is computed into its local; an <em>exposed</em> one, which an exit may need, has its
/// operands saved for the interpreter. A flag that fits in no group is an ordinary register.
/// </remarks>
internal sealed class LazyFlags
{
    // Their product must stay within the 64 bits of a set of flags.
    public const int MostGroups = 8;
    public const int MostOperands = 6;

    /// <summary>The set of every flag.</summary>
    public const ulong All = ulong.MaxValue;

    private readonly List<Register> flags = [];

    public LazyFlags(List<Node> nodes)
    {
        // The busiest flags choose first, in case the groups run out.
        var written = nodes.OrderByDescending(node => node.Site.Hits).SelectMany(node => node.Writes).Distinct();
        foreach (var flag in written.Where(register => register is { IsSeldomRead: true, Selector: null }))
        {
            if (GroupFor(flag, nodes) is { } group)
            {
                group.Add(flag);
                flags.Add(flag);
            }
        }

        FindLiveness(nodes);
    }

    public List<List<Register>> Groups { get; } = [];

    public bool IsLazy(Register register) => register.IsSeldomRead && flags.Contains(register);

    public int GroupOf(Register flag) => Groups.FindIndex(group => group.Contains(flag));

    public ulong BitOf(Register flag) => 1UL << flags.IndexOf(flag);

    public List<Register> In(ulong bits) => flags.FindAll(flag => (bits & BitOf(flag)) != 0);

    /// <summary>Passes what the successors of a node need back through it, and says whether that was news.</summary>
    private static bool Propagate(Node node, ulong reads, ulong writes)
    {
        // A computed jump may leave the region, and so may a backward edge, when the steps run out.
        var liveAfter = 0UL;
        var exposedAfter = node.Successors.Exists(successor => successor.To.Next.IsComputed) ? All : 0;
        foreach (var edge in node.Edges)
        {
            liveAfter |= edge.Node?.LiveFlags ?? 0;
            exposedAfter |= edge is { Node: { } next, IsBackward: false } ? next.ExposedFlags : All;
        }

        var live = reads | (liveAfter & ~writes);
        var exposed = node.HasSideExit ? All : exposedAfter & ~writes;
        var hasChanged = live != node.LiveFlags || exposed != node.ExposedFlags;
        node.LiveFlags = live;
        node.ExposedFlags = exposed;
        return hasChanged;
    }

    /// <summary>The group that a flag can join, a new one if need be, or null if there is no room.</summary>
    private List<Register>? GroupFor(Register flag, List<Node> nodes)
    {
        // At worst each flag is an operand itself, so a group has no more flags than operands.
        var group = Groups.Find(known => known.Count < MostOperands && IsAlwaysWrittenWith(known[0]));
        if (group is null && Groups.Count < MostGroups)
        {
            group = [];
            Groups.Add(group);
        }

        return group;

        bool IsAlwaysWrittenWith(Register other) => nodes.TrueForAll(node => node.Writes.Contains(flag) == node.Writes.Contains(other));
    }

    private ulong BitsOf(HashSet<Register> registers)
    {
        var bits = 0UL;
        foreach (var flag in flags.Where(registers.Contains))
        {
            bits |= BitOf(flag);
        }

        return bits;
    }

    private void FindLiveness(List<Node> nodes)
    {
        var reads = nodes.ConvertAll(node => BitsOf(node.Reads));
        var writes = nodes.ConvertAll(node => BitsOf(node.Writes));
        var hasChanged = flags.Count > 0;
        while (hasChanged)
        {
            hasChanged = false;
            for (var i = nodes.Count - 1; i >= 0; i--)
            {
                hasChanged |= Propagate(nodes[i], reads[i], writes[i]);
            }
        }
    }
}
