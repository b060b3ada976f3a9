namespace AsmDsl.Simulation.Compiling;

/// <summary>Machine code for a hot part of a program. It holds no machine's state, so any number may run it at once.</summary>
internal sealed class CompiledRegion(
    RegionCode code, RegionGraph graph, CodeFootprint footprint, RegionExit[] exits, DeferredFlags[] deferred, int flagGroups)
{
    public RegionCode Code { get; } = code;

    public ulong Root { get; } = graph.Root;

    public bool IsTruncated { get; } = graph.IsTruncated;

    /// <summary>The sites that it covers, with the instruction that each held.</summary>
    public List<(Site Site, Instruction Instruction)> Sources { get; } = graph.Nodes.ConvertAll(node => (node.Site, node.Instruction));

    public CodeFootprint Footprint { get; } = footprint;

    public RegionExit[] Exits { get; } = exits;

    /// <summary>The computations of flags that an exit may leave to the interpreter.</summary>
    public DeferredFlags[] Deferred { get; } = deferred;

    public int FlagGroups { get; } = flagGroups;

    /// <summary>Whether running it may let in an interrupt that is being refused.</summary>
    public bool WritesInterruptMask { get; init; }
}
