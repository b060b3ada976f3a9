using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// A cycle of instructions whose main registers live only in locals: they are loaded on the way in and stored on the way out.
/// For its other registers, and outside loops, a local is merely a cache, and writes go through to the machine's state.
/// </summary>
/// <remarks>
/// Any exit may need any register, so each one that a loop keeps takes up one of the host's throughout. Those that carry a value from
/// one stretch of the loop to the next are kept first. A scratch register is kept only if there is room left.
/// </remarks>
internal sealed class Loop
{
    // About as many as the host has registers to spare, and as it has if it must do with few for working in.
    private const int ComfortableRegisters = 8;
    private const int MostRegisters = 10;

    private readonly int carriedCount;

    private Loop(List<Node> nodes, LazyFlags flags, RegionRegisters usage)
    {
        var written = new HashSet<Register>();
        var computed = new HashSet<Register>();
        var weights = new Dictionary<Register, int>();
        foreach (var node in nodes)
        {
            written.UnionWith(node.Writes);
            computed.UnionWith(RegistersComputedBy(node));
            foreach (var register in node.Reads.Concat(node.Writes))
            {
                weights[register] = weights.GetValueOrDefault(register) + node.Site.Hits + 1;
            }
        }

        var carried = FindCarried(nodes);
        var candidates = weights.Keys.Where(BelongsInLocal).ToList();
        candidates.Sort((a, b) => RankOf(a) == RankOf(b) ? weights[b] - weights[a] : RankOf(a) - RankOf(b));
        carriedCount = candidates.Count(carried.Contains);
        var room = Math.Clamp(candidates.Count(register => RankOf(register) == 0), ComfortableRegisters, MostRegisters);
        Used = [.. candidates.Take(room)];
        Written = [.. Used.Where(written.Contains)];

        // A banked register that is left in its slot is found through its selector.
        Used.UnionWith(candidates.Skip(room).Select(register => register.Selector).OfType<Register>());

        // Reading a slot costs the host less than writing one and reading it back.
        int RankOf(Register register) => (carried.Contains(register), written.Contains(register)) switch
        {
            (true, true) => 0,
            (true, false) => 1,
            _ => 2,
        };

        bool BelongsInLocal(Register register)
        {
            // Most of a checked run's hidden registers are only tested and given constants, which the host does as well in memory.
            var isBookkeeping = register.Role == RegisterRole.Hidden && !computed.Contains(register);
            return !isBookkeeping && !flags.IsLazy(register) && !usage.StaysInSlot(register);
        }
    }

    /// <summary>The registers that it keeps and writes.</summary>
    public HashSet<Register> Written { get; }

    /// <summary>The registers that it keeps.</summary>
    public HashSet<Register> Used { get; }

    /// <summary>Sets each node's loop and innermost cycle. No loop spans housekeeping or a change of bank.</summary>
    public static void Find(List<Node> nodes, LazyFlags flags, RegionRegisters usage)
    {
        foreach (var cycle in new CycleFinder(nodes.FindAll(node => !usage.ChangesBank(node) && node.Prelude.Count == 0)).Cycles)
        {
            Assign(cycle, outer: null, flags, usage);
        }
    }

    /// <summary>Makes a cycle part of an outer loop, or a loop of its own. A nest with too many registers is taken apart.</summary>
    private static void Assign(List<Node> cycle, Loop? outer, LazyFlags flags, RegionRegisters usage)
    {
        // Without its head, which comes last, a cycle falls apart into its inner ones.
        var innerCycles = new CycleFinder(cycle[..^1]).Cycles;
        var loop = outer ?? new Loop(cycle, flags, usage);
        var whole = loop.carriedCount <= ComfortableRegisters || innerCycles.Count == 0 ? loop : null;
        foreach (var node in cycle)
        {
            node.Loop = whole;
            node.InnermostCycle = innerCycles.Count == 0 ? cycle : null;
        }

        foreach (var inner in innerCycles)
        {
            Assign(inner, whole, flags, usage);
        }
    }

    private static IEnumerable<Register> RegistersComputedBy(Node node) =>
        node.Ops.Where(op => op.Kind == OpKind.Write && node.Ops[op.A].Kind != OpKind.Constant).Select(op => op.Register);

    /// <summary>The registers that some nodes may read after a join, before they write them.</summary>
    private static HashSet<Register> FindCarried(List<Node> nodes)
    {
        var members = nodes.ToHashSet();
        var carried = new HashSet<Register>();
        foreach (var join in nodes.FindAll(node => !node.IsInline))
        {
            Search(join, written: []);
        }

        return carried;

        void Search(Node node, HashSet<Register> written)
        {
            carried.UnionWith(node.Reads.Where(register => !written.Contains(register)));
            written.UnionWith(node.Writes);
            foreach (var edge in node.Edges)
            {
                if (edge.Node is { IsInline: true } next && members.Contains(next))
                {
                    Search(next, node.Edges.Count == 1 ? written : [.. written]);
                }
            }
        }
    }
}
