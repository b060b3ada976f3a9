using System.Globalization;
using System.Text;
using System.Xml.Linq;
using static System.FormattableString;

namespace AsmDsl;

/// <summary>Writes coverage in the formats that other tools read, and as a profile for people.</summary>
internal static class CoverageReports
{
    public static double LineRate(IEnumerable<LineCoverage> lines) => Rate(lines.Select(line => line.Hits));

    public static double BranchRate(IEnumerable<LineCoverage> lines) => Rate(lines.SelectMany(Ways));

    public static string Cobertura(IReadOnlyList<LineCoverage> lines)
    {
        var classes = lines.GroupBy(line => line.Path).Select(file => new XElement(
            "class",
            new XAttribute("name", Path.GetFileNameWithoutExtension(file.Key)),
            new XAttribute("filename", file.Key),
            Rates(file),
            new XElement("methods", Routines(file).Select(routine =>
                new XElement("method", new XAttribute("name", routine.Key), new XAttribute("signature", "()"), Rates(routine), Lines(routine)))),
            Lines(file)));
        var ways = lines.SelectMany(Ways).ToList();
        var report = new XElement(
            "coverage",
            Rates(lines),
            new XAttribute("lines-covered", lines.Count(line => line.Hits > 0)),
            new XAttribute("lines-valid", lines.Count),
            new XAttribute("branches-covered", ways.Count(count => count > 0)),
            new XAttribute("branches-valid", ways.Count),
            new XAttribute("version", "1.9"),
            new XAttribute("timestamp", 0),
            new XElement("sources"),
            new XElement("packages", new XElement("package", new XAttribute("name", "Assembly"), Rates(lines), new XElement("classes", classes))));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{report}\n";
    }

    public static string Lcov(IReadOnlyList<LineCoverage> lines)
    {
        var records = lines.GroupBy(line => line.Path).SelectMany(file => (IEnumerable<string>)
        [
            "TN:",
            $"SF:{file.Key}",
            .. Routines(file).Select(routine => Invariant($"FN:{routine.First().Line},{routine.Key}")),
            .. Routines(file).Select(routine => Invariant($"FNDA:{routine.First().Hits},{routine.Key}")),
            .. Totals("FN", Routines(file).Select(routine => routine.First().Hits)),
            .. file.SelectMany(line => Ways(line).Select((count, i) => Invariant($"BRDA:{line.Line},{i / 2},{i % 2},{(line.Hits == 0 ? "-" : (object)count)}"))),
            .. Totals("BR", file.SelectMany(Ways)),
            .. file.Select(line => Invariant($"DA:{line.Line},{line.Hits}")),
            .. Totals("L", file.Select(line => line.Hits)),
            "end_of_record",
        ]);
        return string.Concat(records.Select(record => record + "\n"));
    }

    public static string Profile(IReadOnlyList<LineCoverage> lines, int rows)
    {
        var (text, total) = (new StringBuilder(), Math.Max(1, lines.Sum(line => line.Steps)));
        Table("routine", lines.GroupBy(line => (line.Path, line.Routine), (key, same) =>
            (key.Routine.Length > 0 ? key.Routine : key.Path, same.Sum(line => line.Steps))));
        Table("line", lines.Select(line => (Invariant($"{line.Path}({line.Line}) {line.Routine}").TrimEnd(), line.Steps)));
        return text.ToString();

        void Table(string heading, IEnumerable<(string Name, long Steps)> entries)
        {
            text.Append(text.Length > 0 ? "\n" : string.Empty).Append(CultureInfo.InvariantCulture, $"{"steps",14} {"share",7}  {heading}\n");
            foreach (var (name, steps) in entries.Where(entry => entry.Steps > 0).OrderByDescending(entry => entry.Steps).Take(rows))
            {
                text.Append(CultureInfo.InvariantCulture, $"{steps,14:N0} {100.0 * steps / total,6:F1}%  {name}\n");
            }
        }
    }

    private static double Rate(IEnumerable<long> counts) => counts.Select(count => count > 0 ? 1.0 : 0).DefaultIfEmpty(1).Average();

    private static IEnumerable<long> Ways(LineCoverage line) => line.Branches.SelectMany(branch => new[] { branch.Taken, branch.NotTaken });

    private static IEnumerable<IGrouping<string, LineCoverage>> Routines(IEnumerable<LineCoverage> file) =>
        file.Where(line => line.Routine.Length > 0).GroupBy(line => line.Routine);

    private static string[] Totals(string prefix, IEnumerable<long> counts) =>
        [Invariant($"{prefix}F:{counts.Count()}"), Invariant($"{prefix}H:{counts.Count(count => count > 0)}")];

    private static XAttribute[] Rates(IEnumerable<LineCoverage> lines) =>
    [
        new("line-rate", Math.Round(LineRate(lines), 4)),
        new("branch-rate", Math.Round(BranchRate(lines), 4)),
        new("complexity", 1 + lines.Sum(line => line.Branches.Count)),
    ];

    private static XElement Lines(IEnumerable<LineCoverage> lines) => new("lines", lines.Select(line =>
    {
        var (covered, all) = (Ways(line).Count(count => count > 0), line.Branches.Count * 2);
        return new XElement(
            "line",
            new XAttribute("number", line.Line),
            new XAttribute("hits", line.Hits),
            new XAttribute("branch", all > 0),
            all > 0 ? new XAttribute("condition-coverage", Invariant($"{100 * covered / all}% ({covered}/{all})")) : null);
    }));
}
