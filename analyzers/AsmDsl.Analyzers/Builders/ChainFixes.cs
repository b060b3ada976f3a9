using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Generator.Builders;
using AsmDsl.Linking;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using TextChange = Microsoft.CodeAnalysis.Text.TextChange;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Writes the fixes that analysis describes as changes to builder chains, keeping their layout and comments.</summary>
internal static class ChainFixes
{
    /// <summary>The fix for the findings at one token, if the same change to the C# mends every statement that it would change.</summary>
    public static TextFix? For(ChainFinding[] same)
    {
        var (fix, program) = (same[0].Diagnostic.Fix, same[0].Program);
        if (fix is null || Render(fix) is not { } rendered)
        {
            return null;
        }

        var mended = same.Where(found => found.Program == program).ToList();
        var isRepeatable = fix.Edits is [var only] && only.New.All(added => added.Label is null);
        return (mended.Count == 1 || isRepeatable) && fix.Edits.All(edit => TimesMade(edit.Old, program) == mended.Count)
            && mended.Skip(1).All(found => found.Diagnostic.Fix is { } other && Render(other)?.Changes.SequenceEqual(rendered.Changes) == true)
                ? rendered
                : null;
    }

    /// <summary>How many statements the same call made. Zero if a loop may have gone on where it could not be followed.</summary>
    private static int TimesMade(Statement statement, LinkedProgram program)
    {
        var call = ((InvocationSite)statement.Span.Origin!).Invocation;
        return program.Modules.Any(module => module.IsCutShort) && Interpreter.Ancestors(call).Any(outer => outer is ILoopOperation)
            ? 0
            : program.Modules.SelectMany(module => module.Placements).Select(placement => placement.Span.Origin).Distinct()
                .Count(site => (site as InvocationSite)?.Invocation == call);
    }

    private static TextFix? Render(Fix fix)
    {
        var changes = fix.Edits.Select(edit => ChainLink.Of(edit.Old.Span) is { } link ? Render(fix, edit, link) : null).OfType<TextChange>().ToList();
        return changes.Count == fix.Edits.Length ? new TextFix(fix.Title, [.. changes.OrderBy(change => change.Span)]) : null;
    }

    private static TextChange? Render(Fix fix, Edit edit, ChainLink link)
    {
        if (edit.New.Length == 0)
        {
            return link.Remove(withComment: TakesComment(fix, edit.Old));
        }

        var pieces = new List<string>();
        var keepsOwnComment = edit.New.Any(added => added.Statement.Span == edit.Old.Span);
        foreach (var (statement, label) in edit.New)
        {
            var (original, isSelf) = (ChainLink.Of(statement.Span), statement.Span == edit.Old.Span);
            var code = statement.Span.Origin is null ? new CallWriter(link).Write(statement) : isSelf || original?.CanBeCopiedTo(link) == true ? original!.Code : null;
            if (code is null)
            {
                return null;
            }

            var comment = isSelf || (original is not null && TakesComment(fix, statement)) ? original!.Comment : string.Empty;
            pieces.Add((label is null ? string.Empty : $".Label({SymbolDisplay.FormatLiteral(label, quote: true)})") + code + comment);
        }

        var ownComment = keepsOwnComment || TakesComment(fix, edit.Old) ? string.Empty : link.Comment;
        return new TextChange(new TextSpan(link.Span.Start, link.Span.Length + link.Comment.Length), string.Join(link.Separator, pieces) + ownComment);
    }

    /// <summary>Whether a statement moves to a line of its own, where its comment can go too.</summary>
    private static bool TakesComment(Fix fix, Statement moved) => fix.Edits.Any(edit =>
        edit.Old.Span != moved.Span && edit.New.Any(added => added.Statement.Span == moved.Span) && ChainLink.Of(edit.Old.Span) is { StandsAlone: true });
}
