namespace AsmDsl.Simulation.Compiling;

/// <summary>Runs compiled code from one of its entries, and returns the number of the exit that it took.</summary>
internal delegate int RegionCode(Processor processor, ref ulong slots, int entry);

/// <summary>Why compiled code has handed back.</summary>
internal enum ExitReason
{
    /// <summary>The next instruction needs the interpreter: it may fault, call the environment, or miss a cache.</summary>
    Unusual,

    /// <summary>Control has gone where the region does not reach.</summary>
    Outside,
    OutOfSteps,
}

/// <summary>Machine code for a hot part of a program. It holds no state of any machine, so all the image's machines run it at once.</summary>
internal sealed class CompiledRegion(RegionCode code, RegionGraph graph, CodeFootprint footprint, RegionExit[] exits, FlagRecipe[] recipes, int flagGroups)
{
    public RegionCode Code { get; } = code;

    public ulong Root { get; } = graph.Root;

    public bool IsTruncated { get; } = graph.IsTruncated;

    /// <summary>The sites that it covers, with the instruction that each held.</summary>
    public List<(Site Site, Instruction Instruction)> Sources { get; } = graph.Nodes.ConvertAll(node => (node.Site, node.Instruction));

    public CodeFootprint Footprint { get; } = footprint;

    public RegionExit[] Exits { get; } = exits;

    public FlagRecipe[] Recipes { get; } = recipes;

    public int FlagGroups { get; } = flagGroups;
}

/// <summary>A way into a region.</summary>
/// <param name="Region">The region.</param>
/// <param name="Number">The entry's number in it.</param>
/// <param name="Reach">The budget of steps that it needs, to get to its first check.</param>
internal sealed record RegionEntry(CompiledRegion Region, int Number, int Reach);

/// <summary>A way out of a region.</summary>
/// <param name="To">Where the machine goes on.</param>
/// <param name="Steps">The steps taken that the budget has not been charged for.</param>
/// <param name="Last">The instruction that has just run, unless several may have.</param>
/// <param name="Reason">Why it is there.</param>
/// <param name="Speculating">The instruction that it comes before, if that was compiled without its rare paths.</param>
internal sealed record RegionExit(Position To, int Steps, Instruction? Last, ExitReason Reason, Instruction? Speculating)
{
    /// <summary>The site that it leads to, once that has been looked up.</summary>
    public Site? Next { get; set; }

    /// <summary>How often it has been taken, until it has led to a compilation.</summary>
    public int Uses { get; set; }
}
