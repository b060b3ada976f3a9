namespace AsmDsl.Simulation.Compiling;

/// <summary>A way out of a region.</summary>
/// <param name="To">Where the machine goes on.</param>
/// <param name="Steps">The steps taken that the budget has not been charged for.</param>
/// <param name="Last">The instruction that has just run, unless several may have.</param>
/// <param name="Reason">Why it is there.</param>
/// <param name="Speculating">The instruction that it comes before, if that was compiled without its rare paths.</param>
internal sealed record RegionExit(Position To, int Steps, Instruction? Last, ExitReason Reason, Instruction? Speculating)
{
    /// <summary>The instruction that it comes before, if that was compiled for its usual case alone.</summary>
    public Instruction? Optimistic { get; init; }

    /// <summary>The site that it leads to, once that has been looked up.</summary>
    public Site? Next { get; set; }

    /// <summary>How often it has been taken, roughly: threads count without a lock.</summary>
    public int Uses { get; set; }

    /// <summary>Whether it has already had its one attempt to get the code beyond it compiled.</summary>
    public bool HasCausedCompilation { get; set; }
}
