using AsmDsl.Linking;

namespace AsmDsl;

/// <summary>
/// Which lines of assembly ran, how often, and which way their branches went. Give one instance to any number of machines, on any threads,
/// through <see cref="RunOptions.Coverage"/>; it adds them up by file and line.
/// </summary>
public sealed class CodeCoverage
{
    private readonly Lock gate = new();
    private readonly Dictionary<Image, ImageCounts> images = [];

    /// <summary>Every line that has an instruction, in the programs that have been run or included, by file and line.</summary>
    public IReadOnlyList<LineCoverage> Lines
    {
        get
        {
            lock (gate)
            {
                return LineTable.Of(images.Values);
            }
        }
    }

    /// <summary>The share of lines that ran, from 0 to 1. It is 1 when there are none.</summary>
    public double LineRate => CoverageTally.OfLines(Lines).Rate;

    /// <summary>The share of the ways out of branches that were taken, from 0 to 1. It is 1 when there are none.</summary>
    public double BranchRate => CoverageTally.OfBranches(Lines).Rate;

    /// <summary>Counts a program's lines even if no machine ever runs it.</summary>
    public void Include(ProgramImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        CountsOf(image.Image);
    }

    /// <summary>The coverage as Cobertura XML, which ReportGenerator and most CI services read.</summary>
    public string ToCobertura() => CoberturaReport.Write(Lines);

    /// <summary>The coverage as an LCOV tracefile, which editors read.</summary>
    public string ToLcov() => LcovReport.Write(Lines);

    /// <summary>A table of the routines and lines that took the most steps.</summary>
    /// <param name="rows">The most rows of each kind.</param>
    public string ToProfile(int rows = 10) => ProfileReport.Write(Lines, rows);

    /// <summary>The counts of an image, which is included from now on.</summary>
    internal ImageCounts CountsOf(Image image)
    {
        lock (gate)
        {
            if (!images.TryGetValue(image, out var counts))
            {
                counts = new ImageCounts(image);
                images.Add(image, counts);
            }

            return counts;
        }
    }
}
