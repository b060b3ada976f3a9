using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// A cycle of instructions whose registers live only in locals: they are loaded on the way in and stored on the way out.
/// Outside loops a local merely caches a register, and every write goes through to the machine's state.
/// </summary>
internal sealed class Loop
{
    // About as many as the host has registers to spare. A nest with more is taken apart into its inner loops.
    private const int ComfortableRegisters = 12;

    private Loop(List<Node> nodes, LazyFlags flags)
    {
        // A checked run's marks are only tested and given constants, which the host does as well in memory.
        var computed = nodes.SelectMany(node => node.Ops.Where(op => op.Kind == OpKind.Write && node.Ops[op.A].Kind != OpKind.Constant)).Select(op => op.Register).ToHashSet();
        Written = [.. nodes.SelectMany(node => node.Writes).Where(BelongsInLocal)];
        Used = [.. Written, .. nodes.SelectMany(node => node.Reads).Where(BelongsInLocal)];

        bool BelongsInLocal(Register register) => !flags.IsLazy(register) && (register.Role != RegisterRole.Hidden || computed.Contains(register));
    }

    public HashSet<Register> Written { get; }

    public HashSet<Register> Used { get; }

    /// <summary>Sets <see cref="Node.Loop"/>. No loop spans a change of register bank.</summary>
    public static void Find(List<Node> nodes, LazyFlags flags, RegisterFile registers)
    {
        var selectors = registers.All.Select(register => register.Selector).OfType<Register>().ToHashSet();
        Divide(nodes.FindAll(node => !node.Writes.Overlaps(selectors)), flags);
    }

    private static bool Divide(List<Node> nodes, LazyFlags flags)
    {
        var cycles = new CycleFinder(nodes).Cycles;
        foreach (var cycle in cycles)
        {
            // The last is the one by which the search came in.
            var loop = new Loop(cycle, flags);
            if (loop.Used.Count <= ComfortableRegisters || !Divide(cycle[..^1], flags))
            {
                cycle.ForEach(node => node.Loop = loop);
            }
        }

        return cycles.Count > 0;
    }

    /// <summary>Tarjan's strongly connected components, keeping those that hold a cycle.</summary>
    private sealed class CycleFinder
    {
        private const int Unseen = 0, Done = int.MaxValue;

        private readonly Dictionary<Node, int> order;
        private readonly List<Node> stack = [];

        public CycleFinder(List<Node> nodes)
        {
            order = nodes.ToDictionary(node => node, _ => Unseen);

            // Starting from the coldest makes the search enter a nest by its outer loop.
            foreach (var node in nodes.OrderBy(node => node.Site.Hits))
            {
                Search(node);
            }
        }

        public List<List<Node>> Cycles { get; } = [];

        private int Search(Node node)
        {
            if (order.GetValueOrDefault(node, Done) is not Unseen and var known)
            {
                return known;
            }

            stack.Add(node);
            var own = order[node] = stack.Count;
            var lowest = Done;
            foreach (var edge in node.Edges)
            {
                lowest = Math.Min(lowest, edge.Node is { } next ? Search(next) : Done);
            }

            if (lowest < own)
            {
                return lowest;
            }

            var component = stack[(own - 1)..];
            stack.RemoveRange(own - 1, component.Count);
            component.ForEach(member => order[member] = Done);
            component.Reverse();
            Cycles.AddRange(lowest == own ? [component] : []);
            return Done;
        }
    }
}
