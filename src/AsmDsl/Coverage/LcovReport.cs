using System.Globalization;
using System.Text;

namespace AsmDsl;

/// <summary>
/// Writes coverage as an LCOV tracefile. Each source file has a record of its functions (FN), branches (BR) and lines (DA).
/// </summary>
internal sealed class LcovReport
{
    private readonly StringBuilder text = new();

    public static string Write(IReadOnlyList<LineCoverage> lines)
    {
        var report = new LcovReport();
        foreach (var file in lines.GroupBy(line => line.Path))
        {
            report.Add($"TN:");
            report.Add($"SF:{file.Key}");
            report.AddRoutines(file);
            report.AddBranches(file);
            report.AddLines(file);
            report.Add($"end_of_record");
        }

        return report.text.ToString();
    }

    private void AddRoutines(IEnumerable<LineCoverage> file)
    {
        var firstLines = file.Where(line => line.Routine.Length > 0).DistinctBy(line => line.Routine).ToList();
        firstLines.ForEach(line => Add($"FN:{line.Line},{line.Routine}"));
        firstLines.ForEach(line => Add($"FNDA:{line.Hits},{line.Routine}"));
        AddTotals("FN", CoverageTally.OfLines(firstLines));
    }

    private void AddBranches(IEnumerable<LineCoverage> file)
    {
        foreach (var line in file)
        {
            foreach (var (index, branch) in line.Branches.Index())
            {
                Add($"BRDA:{line.Line},{index},0,{BranchCount(line, branch.Taken)}");
                Add($"BRDA:{line.Line},{index},1,{BranchCount(line, branch.NotTaken)}");
            }
        }

        AddTotals("BR", CoverageTally.OfBranches(file));

        // A dash says that the branch was never reached.
        static string BranchCount(LineCoverage line, long count) => line.Hits == 0 ? "-" : count.ToString(CultureInfo.InvariantCulture);
    }

    private void AddLines(IEnumerable<LineCoverage> file)
    {
        foreach (var line in file)
        {
            Add($"DA:{line.Line},{line.Hits}");
        }

        AddTotals("L", CoverageTally.OfLines(file));
    }

    /// <summary>Adds how many were found (F) and how many hit (H).</summary>
    private void AddTotals(string prefix, CoverageTally tally)
    {
        Add($"{prefix}F:{tally.Total}");
        Add($"{prefix}H:{tally.Covered}");
    }

    private void Add(FormattableString line) => text.Append(FormattableString.Invariant(line)).Append('\n');
}
