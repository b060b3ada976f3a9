using System.Xml.Linq;
using static System.FormattableString;

namespace AsmDsl;

/// <summary>Writes coverage as Cobertura XML, in which each source file is a class and each routine a method.</summary>
internal static class CoberturaReport
{
    public static string Write(IReadOnlyList<LineCoverage> lines)
    {
        var lineTally = CoverageTally.OfLines(lines);
        var branchTally = CoverageTally.OfBranches(lines);
        var classes = new XElement("classes", lines.GroupBy(line => line.Path).Select(Class));
        var package = new XElement("package", new XAttribute("name", "Assembly"), Rates(lines), classes);
        var report = new XElement(
            "coverage",
            Rates(lines),
            new XAttribute("lines-covered", lineTally.Covered),
            new XAttribute("lines-valid", lineTally.Total),
            new XAttribute("branches-covered", branchTally.Covered),
            new XAttribute("branches-valid", branchTally.Total),
            new XAttribute("version", "1.9"),
            new XAttribute("timestamp", 0),
            new XElement("sources"),
            new XElement("packages", package));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{report}\n";
    }

    private static XElement Class(IGrouping<string, LineCoverage> file) => new(
        "class",
        new XAttribute("name", Path.GetFileNameWithoutExtension(file.Key)),
        new XAttribute("filename", file.Key),
        Rates(file),
        new XElement("methods", file.Where(line => line.Routine.Length > 0).GroupBy(line => line.Routine).Select(Method)),
        new XElement("lines", file.Select(Line)));

    private static XElement Method(IGrouping<string, LineCoverage> routine) => new(
        "method",
        new XAttribute("name", routine.Key),
        new XAttribute("signature", "()"),
        Rates(routine),
        new XElement("lines", routine.Select(Line)));

    private static XElement Line(LineCoverage line)
    {
        var (covered, total) = CoverageTally.OfBranches([line]);
        return new XElement(
            "line",
            new XAttribute("number", line.Line),
            new XAttribute("hits", line.Hits),
            new XAttribute("branch", total > 0),
            total > 0 ? new XAttribute("condition-coverage", Invariant($"{100 * covered / total}% ({covered}/{total})")) : null);
    }

    private static XAttribute[] Rates(IEnumerable<LineCoverage> lines) =>
    [
        new("line-rate", Math.Round(CoverageTally.OfLines(lines).Rate, 4)),
        new("branch-rate", Math.Round(CoverageTally.OfBranches(lines).Rate, 4)),
        new("complexity", 1 + lines.Sum(line => line.Branches.Count)),
    ];
}
