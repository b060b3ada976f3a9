using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Characters of a file, and what to put in their place.</summary>
internal readonly record struct TextChange(SourceSpan Old, string New);

/// <summary>Makes fixes in assembly source, keeping its labels, comments, columns and line ends.</summary>
internal static class TextFixes
{
    /// <summary>The changes that make a fix, or none if it touches what a macro made.</summary>
    public static IReadOnlyList<TextChange> Render(Fix fix, Dialect dialect) =>
        fix.Edits.All(edit => edit.Old.Span.Origin is SourceText and not ExpandedText) ? [.. fix.Edits.Select(edit => Render(edit, dialect))] : [];

    /// <summary>Makes those fixes that lie in one file and do not overlap an earlier one.</summary>
    public static (string Text, IReadOnlyList<AssemblyDiagnostic> Mended) Apply(SourceText source, IEnumerable<AssemblyDiagnostic> diagnostics, Dialect dialect)
    {
        var (changes, mended, touched) = (new List<TextChange>(), new List<AssemblyDiagnostic>(), new HashSet<int>());
        foreach (var diagnostic in diagnostics)
        {
            var rendered = diagnostic.Fix is { } fix ? Render(fix, dialect) : [];
            var lines = rendered.Select(change => source.LineAt(change.Old.Start)).ToList();
            if (rendered.Count > 0 && rendered.All(change => change.Old.Origin is SourceText origin && origin.Path == source.Path) && !touched.Overlaps(lines))
            {
                touched.UnionWith(lines);
                changes.AddRange(rendered);
                mended.Add(diagnostic);
            }
        }

        var (text, position) = (new StringBuilder(), 0);
        foreach (var (old, replacement) in changes.OrderBy(change => change.Old.Start))
        {
            text.Append(source.Text, position, Math.Max(0, old.Start - position)).Append(replacement);
            position = old.End;
        }

        return (text.Append(source.Text, position, source.Text.Length - position).ToString(), mended);
    }

    private static TextChange Render(Edit edit, Dialect dialect)
    {
        var old = new StatementText(dialect, edit.Old);
        var (source, end) = (old.Source, old.End + old.Comment.Length);
        if (edit.New.Length == 0)
        {
            // The comment goes with the statement, which is only ever taken out to be put elsewhere.
            var start = old.LineStart + old.Lead.TrimEnd().Length;
            var isAlone = start == old.LineStart && end == source.EndOfLine(end);
            return new TextChange(new SourceSpan(source, start, (isAlone ? Math.Min(source.Text.Length, source.AfterTerminator(end)) : end) - start), string.Empty);
        }

        var lines = edit.New.Select(added => added.IsCopy ? Copy(dialect, added.Statement) : old.Write(added.Statement)).ToArray();
        if (!edit.New.Any(added => added.Statement.Span == edit.Old.Span))
        {
            lines[lines.Length - 1] += KeepColumn(old, lines[lines.Length - 1]);
        }

        var text = string.Concat(lines.Select((line, i) => i == 0 ? line : old.NewLine + old.Indent(edit.New[i].Label) + line));
        return new TextChange(new SourceSpan(source, old.Start, end - old.Start), text);
    }

    private static string Copy(Dialect dialect, Statement statement) => new StatementText(dialect, statement) is var text ? text.Code + text.Comment : string.Empty;

    /// <summary>The comment of a statement that has gone, in its old column if blanks put it there.</summary>
    private static string KeepColumn(StatementText old, string replacement) =>
        old.Comment.TrimStart(' ') is [not '\t', ..] comment && old.Comment.Length - comment.Length > 1
        ? comment.PadLeft(Math.Max(comment.Length + 1, old.Code.Length + old.Comment.Length - replacement.Length))
        : old.Comment;
}
