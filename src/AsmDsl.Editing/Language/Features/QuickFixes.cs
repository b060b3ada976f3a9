using AsmDsl.Analysis;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Offers the fixes of <c>check --fix</c>.</summary>
internal static class QuickFixes
{
    public const string OneFix = "quickfix";
    public const string AllFixes = "source.fixAll";

    /// <param name="file">The file.</param>
    /// <param name="range">The selection. Fixes are offered for its whole lines.</param>
    /// <param name="kinds">The kinds of action that the editor wants, or none for the usual ones.</param>
    /// <param name="files">Gives the URIs.</param>
    public static List<object> For(IndexedFile file, TextRange range, List<string> kinds, SourceFiles files)
    {
        var dialect = file.Program.Machine.Dialect;
        var fixable = file.Program.Fixable.Where(found => FilePaths.Normalize(found.Location.Path) == file.Path).ToList();
        var actions = new List<object>();
        foreach (var found in fixable.Where(found => kinds.Count == 0 || kinds.Contains(OneFix)))
        {
            var report = DiagnosticReport.Of(found);
            var isSelected = range.Start.Line <= report.Range.Start.Line && report.Range.Start.Line <= range.End.Line;
            if (isSelected && TextFixes.Render(found.Fix!, dialect) is { Count: > 0 } changes)
            {
                var edit = EditOf(changes, files);
                actions.Add(new { found.Fix!.Title, Kind = OneFix, Diagnostics = new[] { report }, IsPreferred = true, Edit = edit });
            }
        }

        if (kinds.Exists(kind => kind is "source" or AllFixes) && TextFixes.Apply(file.Text, fixable, dialect) is (var text, [_, ..]))
        {
            var whole = new TextChange(new SourceSpan(file.Text, 0, file.Text.Text.Length), text);
            actions.Add(new { Title = "Make every fix in this file", Kind = AllFixes, Edit = EditOf([whole], files) });
        }

        return actions;
    }

    /// <summary>Changes as the protocol's <c>WorkspaceEdit</c>.</summary>
    public static object EditOf(IEnumerable<TextChange> changes, SourceFiles files) => new
    {
        Changes = changes
            .GroupBy(change => files.UriOf(FilePaths.Normalize(((SourceText)change.Old.Origin!).Path)))
            .ToDictionary(file => file.Key, file => file.Select(change => new TextEdit(TextRange.Of(change.Old), change.New)).ToList()),
    };
}
