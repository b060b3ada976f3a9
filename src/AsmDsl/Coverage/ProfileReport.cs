using System.Globalization;
using System.Text;

namespace AsmDsl;

/// <summary>Writes two tables for people: the routines, and then the lines, that took the most steps.</summary>
internal static class ProfileReport
{
    public static string Write(IReadOnlyList<LineCoverage> lines, int rows)
    {
        var totalSteps = Math.Max(1, lines.Sum(line => line.Steps));
        var byRoutine = lines.GroupBy(line => (line.Path, line.Routine))
            .Select(routine => new Row(RoutineName(routine.First()), routine.Sum(line => line.Steps)));
        var byLine = lines.Select(line => new Row(LineName(line), line.Steps));
        return Table("routine", byRoutine, rows, totalSteps) + "\n" + Table("line", byLine, rows, totalSteps);
    }

    private static string RoutineName(LineCoverage line) => line.Routine.Length > 0 ? line.Routine : line.Path;

    private static string LineName(LineCoverage line) => FormattableString.Invariant($"{line.Path}({line.Line}) {line.Routine}").TrimEnd();

    private static string Table(string heading, IEnumerable<Row> all, int rows, long totalSteps)
    {
        var text = new StringBuilder($"{"steps",14} {"share",7}  {heading}\n");
        foreach (var (name, steps) in all.Where(row => row.Steps > 0).OrderByDescending(row => row.Steps).Take(rows))
        {
            text.Append(CultureInfo.InvariantCulture, $"{steps,14:N0} {100.0 * steps / totalSteps,6:F1}%  {name}\n");
        }

        return text.ToString();
    }

    private readonly record struct Row(string Name, long Steps);
}
