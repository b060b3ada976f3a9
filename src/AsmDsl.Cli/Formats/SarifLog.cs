using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;

namespace AsmDsl.Cli.Formats;

/// <summary>Writes diagnostics as SARIF 2.1.0, which code-scanning services and editors read.</summary>
internal static class SarifLog
{
    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Write(IReadOnlyList<AssemblyDiagnostic> diagnostics, Dialect dialect)
    {
        var rules = diagnostics.Select(found => found.Rule).Distinct().OrderBy(rule => rule.Id, StringComparer.Ordinal).ToList();
        var driver = new JsonObject
        {
            ["name"] = "asmdsl",
            ["version"] = typeof(SarifLog).Assembly.GetName().Version!.ToString(3),
            ["rules"] = new JsonArray([.. rules.Select(Describe)]),
        };
        var run = new JsonObject
        {
            ["tool"] = new JsonObject { ["driver"] = driver },
            ["columnKind"] = "utf16CodeUnits",
            ["results"] = new JsonArray([.. diagnostics.Select(found => Describe(found, rules.IndexOf(found.Rule), dialect))]),
        };
        var log = new JsonObject
        {
            ["$schema"] = "https://json.schemastore.org/sarif-2.1.0.json",
            ["version"] = "2.1.0",
            ["runs"] = new JsonArray(run),
        };
        return log.ToJsonString(Layout);
    }

    private static JsonObject Describe(Rule rule) => new()
    {
        ["id"] = rule.Id,
        ["shortDescription"] = Text(rule.Title),
        ["help"] = Text(RulePage.Of(rule).Explanation),
        ["defaultConfiguration"] = new JsonObject { ["level"] = Level(rule.Severity) },
    };

    private static JsonObject Describe(AssemblyDiagnostic found, int ruleIndex, Dialect dialect)
    {
        var result = new JsonObject
        {
            ["ruleId"] = found.Id,
            ["ruleIndex"] = ruleIndex,
            ["level"] = Level(found.Severity),
            ["message"] = Text(found.Message),
        };
        if (found.Location is { Path.Length: > 0 } at)
        {
            var place = new JsonObject { ["artifactLocation"] = File(at.Path) };
            if (at.Line > 0)
            {
                place["region"] = Region(at, at with { Column = at.Column + at.Length });
            }

            result["locations"] = new JsonArray(new JsonObject { ["physicalLocation"] = place });
        }

        if (found.Fix is { } fix && TextFixes.Render(fix, dialect) is { Count: > 0 } changes)
        {
            var files = changes.GroupBy(change => change.Old.Location.Path).Select(DescribeFileChanges);
            result["fixes"] = new JsonArray(new JsonObject
            {
                ["description"] = Text(fix.Title),
                ["artifactChanges"] = new JsonArray([.. files]),
            });
        }

        return result;
    }

    private static JsonObject DescribeFileChanges(IGrouping<string, TextChange> file) => new()
    {
        ["artifactLocation"] = File(file.Key),
        ["replacements"] = new JsonArray([.. file.Select(Describe)]),
    };

    private static JsonObject Describe(TextChange change) => new()
    {
        ["deletedRegion"] = Region(change.Old.Location, change.Old.Origin!.Locate(change.Old.End, 0)),
        ["insertedContent"] = Text(change.New),
    };

    private static JsonObject Region(SourceLocation start, SourceLocation end) =>
        new() { ["startLine"] = start.Line, ["startColumn"] = start.Column, ["endLine"] = end.Line, ["endColumn"] = end.Column };

    private static JsonObject File(string path) => new() { ["uri"] = UriOf(path) };

    private static string UriOf(string path)
    {
        if (Path.IsPathFullyQualified(path))
        {
            // UriBuilder would take a percent sign in a name for the start of an escape.
            var escaped = path.Replace("%", "%25", StringComparison.Ordinal);
            return new UriBuilder("file", string.Empty) { Path = escaped }.Uri.AbsoluteUri;
        }

        return string.Join('/', path.Split('/', Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
    }

    private static JsonObject Text(string text) => new() { ["text"] = text };

    private static string Level(AssemblySeverity severity) => severity switch
    {
        AssemblySeverity.Error => "error",
        AssemblySeverity.Warning => "warning",
        _ => "note",
    };
}
