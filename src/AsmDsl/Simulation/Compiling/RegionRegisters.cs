using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>How a region as a whole uses registers.</summary>
internal sealed class RegionRegisters
{
    // A value that waits longer than this many instructions for its store costs more, in the host's registers, than the store.
    private const int LongestWait = 8;

    private readonly HashSet<Register> written = [];

    public RegionRegisters(List<Node> nodes)
    {
        foreach (var node in nodes)
        {
            written.UnionWith(node.Writes);
            foreach (var op in node.Ops)
            {
                if (op.Target is Register { Selector: { } selector })
                {
                    Selectors.Add(selector);
                }
            }
        }
    }

    /// <summary>The selectors of the banked registers that it uses.</summary>
    public HashSet<Register> Selectors { get; } = [];

    /// <summary>Whether a register is a mode or status that the region never changes, and so is not worth a local.</summary>
    public bool StaysInSlot(Register register)
    {
        var isStatus = register is { Role: not (RegisterRole.General or RegisterRole.Float), Selector: null, Width: not Bits.Unbounded };
        return isStatus && !written.Contains(register);
    }

    public bool ChangesBank(Node node) => node.Writes.Overlaps(Selectors);

    /// <summary>Whether the busiest way on from a node writes a register before long, so that storing it now is likely wasted.</summary>
    public bool IsWrittenAgainSoon(Register register, Node node)
    {
        for (var i = 0; i < LongestWait && register.Role != RegisterRole.Hidden; i++)
        {
            if (node.BusiestNext is not { IsInline: true } next || next.Loop != node.Loop || ChangesBank(next))
            {
                return false;
            }

            if (next.Writes.Contains(register))
            {
                return true;
            }

            node = next;
        }

        return false;
    }
}
