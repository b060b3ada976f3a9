namespace AsmDsl;

/// <summary>How many of some lines, routines or ways out of branches were reached.</summary>
internal readonly record struct CoverageTally(int Covered, int Total)
{
    /// <summary>The share that was reached, from 0 to 1. It is 1 when there was nothing to reach.</summary>
    public double Rate => Total == 0 ? 1 : (double)Covered / Total;

    public static CoverageTally Of(IEnumerable<long> counts)
    {
        var all = counts.ToList();
        return new CoverageTally(all.Count(count => count > 0), all.Count);
    }

    public static CoverageTally OfLines(IEnumerable<LineCoverage> lines) => Of(lines.Select(line => line.Hits));

    /// <summary>Each conditional branch has two ways out: taken and not taken.</summary>
    public static CoverageTally OfBranches(IEnumerable<LineCoverage> lines) =>
        Of(lines.SelectMany(line => line.Branches).SelectMany(branch => new[] { branch.Taken, branch.NotTaken }));
}
