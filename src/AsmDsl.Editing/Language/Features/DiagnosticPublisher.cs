namespace AsmDsl.Editing.Language;

/// <summary>Keeps the editor's diagnostics up to date, for the open documents and for the closed files of their programs.</summary>
internal sealed class DiagnosticPublisher(Workspace workspace, Action<string, object> notify)
{
    private readonly Dictionary<string, Published> published = new(FilePaths.Comparer);

    /// <summary>Tells of one open document, if it has a new version or other diagnostics.</summary>
    public void Publish(OpenDocument document)
    {
        var reports = ReportsFor(document);
        var last = published.GetValueOrDefault(document.Path);
        if (last?.Document != document || !last.Reports.SequenceEqual(reports))
        {
            published[document.Path] = new Published(document.Uri, document, reports);
            notify("textDocument/publishDiagnostics", new { document.Uri, document.Version, Diagnostics = reports });
        }
    }

    /// <summary>Tells of the errors in files that are included or linked but not open, and takes back those that are gone.</summary>
    public void PublishClosedFiles()
    {
        var open = workspace.Files.Open;
        var errors = open.Keys.Select(workspace.SnapshotOf).OfType<ProgramSnapshot>().Distinct()
            .SelectMany(program => program.Findings.Where(found => found.Severity == AssemblySeverity.Error))
            .ToLookup(found => FilePaths.Normalize(found.Location.Path), DiagnosticReport.Of, FilePaths.Comparer);
        var paths = errors.Select(file => file.Key).Where(FilePaths.IsOnDisk).Union(published.Keys, FilePaths.Comparer);
        foreach (var path in paths.Where(path => !open.ContainsKey(path)).ToList())
        {
            List<DiagnosticReport> reports = [.. errors[path].Distinct()];
            published.Remove(path, out var last);
            var uri = last?.Uri ?? FilePaths.ToUri(path);
            if (last is not { Document: null } || !last.Reports.SequenceEqual(reports))
            {
                notify("textDocument/publishDiagnostics", new { Uri = uri, Diagnostics = reports });
            }

            if (reports.Count > 0)
            {
                published[path] = new Published(uri, null, reports);
            }
        }
    }

    private List<DiagnosticReport> ReportsFor(OpenDocument document)
    {
        if (workspace.DescriptionAt(document.Path) is { } description)
        {
            return [.. description.Mistakes.Sorted().Select(DiagnosticReport.Of)];
        }

        var choice = workspace.PlanOf(document.Path)!.Choice;
        if (choice.Problem is { } problem)
        {
            var isHere = choice.Mention?.Origin == document.Source.Text;
            return [DiagnosticReport.OfUnknownMachine(problem, isHere ? choice.Mention : null)];
        }

        if (workspace.SnapshotOf(document.Path) is not { } program)
        {
            return [];
        }

        // What has no place of its own is shown at the top of each file.
        var own = program.Findings.Where(found => found.Location.Path.Length == 0 || IsIn(document, found.Location));
        return [.. own.Select(DiagnosticReport.Of).Union(Surviving(document, program))];
    }

    private static bool IsIn(OpenDocument document, SourceLocation location) =>
        FilePaths.Comparer.Equals(FilePaths.Normalize(location.Path), document.Path);

    /// <summary>
    /// The warnings of the last version that an error now keeps from being judged. They stay while their lines do, so that a half-typed
    /// line does not make the warnings below it come and go.
    /// </summary>
    private IEnumerable<DiagnosticReport> Surviving(OpenDocument document, ProgramSnapshot program)
    {
        if (published.GetValueOrDefault(document.Path) is not { Document.Source.Text: { } old } last || program.Errors.Count == 0)
        {
            yield break;
        }

        var text = document.Source.Text;
        var difference = TextDifference.Between(old.Text, text.Text);
        var unjudged = program.Unjudged.Where(place => IsIn(document, place)).Select(place => place.Line).ToHashSet();
        foreach (var report in last.Reports.Where(IsAboutFlow))
        {
            var start = report.Range.Start.OffsetIn(old);
            var end = report.Range.End.OffsetIn(old);
            if (difference.Move(start, old.EndOfLine(end)) is { } moved && unjudged.Contains(text.LineAt(moved)))
            {
                yield return report with { Range = TextRange.Of(text, moved, moved + end - start) };
            }
        }
    }

    private static bool IsAboutFlow(DiagnosticReport report) =>
        report.Severity != DiagnosticReport.Error && report.Code.StartsWith("ASM3", StringComparison.Ordinal);

    /// <summary>What the editor was last told of a file. It has no document if it was closed.</summary>
    private sealed record Published(string Uri, OpenDocument? Document, List<DiagnosticReport> Reports);
}
