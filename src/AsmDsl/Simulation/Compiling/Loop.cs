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
        var computed = nodes.SelectMany(RegistersComputedBy).ToHashSet();
        Written = [.. nodes.SelectMany(node => node.Writes).Where(BelongsInLocal)];
        Used = [.. Written, .. nodes.SelectMany(node => node.Reads).Where(BelongsInLocal)];

        bool BelongsInLocal(Register register)
        {
            // Most of a checked run's hidden registers are only tested and given constants, which the host does as well in memory.
            var isBookkeeping = register.Role == RegisterRole.Hidden && !computed.Contains(register);
            return !isBookkeeping && !flags.IsLazy(register);
        }
    }

    public HashSet<Register> Written { get; }

    /// <summary>The registers that are written or read.</summary>
    public HashSet<Register> Used { get; }

    /// <summary>Sets <see cref="Node.Loop"/>. No loop spans a change of register bank.</summary>
    public static void Find(List<Node> nodes, LazyFlags flags, RegisterFile registers)
    {
        var selectors = registers.All.Select(register => register.Selector).OfType<Register>().ToHashSet();
        AssignLoops(nodes.FindAll(node => !node.Writes.Overlaps(selectors)), flags);
    }

    private static IEnumerable<Register> RegistersComputedBy(Node node) =>
        node.Ops.Where(op => op.Kind == OpKind.Write && node.Ops[op.A].Kind != OpKind.Constant).Select(op => op.Register);

    /// <summary>Gives a loop to each cycle among some nodes, or to its inner cycles, and says whether there was any.</summary>
    private static bool AssignLoops(List<Node> nodes, LazyFlags flags)
    {
        var cycles = new CycleFinder(nodes).Cycles;
        foreach (var cycle in cycles)
        {
            // Without its head, which comes last, a cycle falls apart into its inner ones.
            var loop = new Loop(cycle, flags);
            if (loop.Used.Count > ComfortableRegisters && AssignLoops(cycle[..^1], flags))
            {
                continue;
            }

            foreach (var node in cycle)
            {
                node.Loop = loop;
            }
        }

        return cycles.Count > 0;
    }
}
