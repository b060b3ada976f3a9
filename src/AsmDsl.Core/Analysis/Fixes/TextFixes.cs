using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Makes fixes in assembly source, keeping its labels, comments, columns and line ends.</summary>
internal static class TextFixes
{
    /// <summary>The changes that make a fix, or none if it touches what a macro made.</summary>
    public static IReadOnlyList<TextChange> Render(Fix fix, Dialect dialect)
    {
        var isAllInFiles = fix.Edits.All(edit => edit.Old.Span.Origin is SourceText and not ExpandedText);
        return isAllInFiles ? [.. fix.Edits.Select(edit => Render(edit, dialect))] : [];
    }

    /// <summary>Makes those fixes that lie in one file and do not overlap an earlier one.</summary>
    public static (string Text, IReadOnlyList<AssemblyDiagnostic> Mended) Apply(
        SourceText source, IEnumerable<AssemblyDiagnostic> diagnostics, Dialect dialect)
    {
        var changes = new List<TextChange>();
        var mended = new List<AssemblyDiagnostic>();
        var touched = new HashSet<int>();
        foreach (var diagnostic in diagnostics)
        {
            var rendered = diagnostic.Fix is { } fix ? Render(fix, dialect) : [];
            var lines = rendered.Select(change => source.LineAt(change.Old.Start)).ToList();
            var isInThisFile = rendered.All(change => change.Old.Origin is SourceText origin && origin.Path == source.Path);
            if (rendered.Count > 0 && isInThisFile && !touched.Overlaps(lines))
            {
                touched.UnionWith(lines);
                changes.AddRange(rendered);
                mended.Add(diagnostic);
            }
        }

        var text = new StringBuilder();
        var position = 0;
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
        if (edit.New.Length == 0)
        {
            return Remove(old);
        }

        var lines = edit.New.Select(added => added.IsCopy ? Copy(dialect, added.Statement) : old.Write(added.Statement)).ToArray();
        var keepsOld = edit.New.Any(added => added.Statement.Span == edit.Old.Span);
        if (!keepsOld)
        {
            lines[lines.Length - 1] += KeepColumn(old, lines[lines.Length - 1]);
        }

        var text = string.Concat(lines.Select((line, i) => i == 0 ? line : old.NewLine + old.Indent(edit.New[i].Label) + line));
        var end = old.End + old.Comment.Length;
        return new TextChange(new SourceSpan(old.Source, old.Start, end - old.Start), text);
    }

    /// <summary>The comment goes with the statement, which is only ever taken out to be put elsewhere. So does a line left empty.</summary>
    private static TextChange Remove(StatementText old)
    {
        var source = old.Source;
        var start = old.LineStart + old.Lead.TrimEnd().Length;
        var end = old.End + old.Comment.Length;
        var isAlone = start == old.LineStart && end == source.EndOfLine(end);
        if (isAlone)
        {
            end = Math.Min(source.Text.Length, source.AfterTerminator(end));
        }

        return new TextChange(new SourceSpan(source, start, end - start), string.Empty);
    }

    private static string Copy(Dialect dialect, Statement statement)
    {
        var text = new StatementText(dialect, statement);
        return text.Code + text.Comment;
    }

    /// <summary>The comment of a statement that has gone, in its old column if blanks put it there.</summary>
    private static string KeepColumn(StatementText old, string replacement)
    {
        var comment = old.Comment.TrimStart(' ');
        var isPaddedToColumn = comment is [not '\t', ..] && old.Comment.Length - comment.Length > 1;
        if (!isPaddedToColumn)
        {
            return old.Comment;
        }

        var width = old.Code.Length + old.Comment.Length - replacement.Length;
        return comment.PadLeft(Math.Max(comment.Length + 1, width));
    }
}
