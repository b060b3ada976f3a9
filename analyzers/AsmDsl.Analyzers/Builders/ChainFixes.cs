using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Generator.Builders;
using AsmDsl.Linking;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;
using TextChange = Microsoft.CodeAnalysis.Text.TextChange;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Writes the fixes that analysis describes as changes to builder chains, keeping their layout and comments.</summary>
internal static class ChainFixes
{
    /// <summary>The fix for the findings at one token, if one change to the C# mends every statement that it would change.</summary>
    /// <param name="repeats">The findings. There are several if the call is in a loop.</param>
    public static TextFix? For(ChainFinding[] repeats)
    {
        var program = repeats[0].Program;
        if (repeats[0].Diagnostic.Fix is not { } fix || Render(fix) is not { } rendered)
        {
            return null;
        }

        var mended = repeats.Where(found => found.Program == program).ToList();
        var isRepeatable = fix.Edits is [var only] && only.New.All(added => added.Label is null);
        if (mended.Count > 1 && !isRepeatable)
        {
            return null;
        }

        var changesOnlyWrongStatements = fix.Edits.All(edit => TimesMade(edit.Old, program) == mended.Count);
        return changesOnlyWrongStatements && mended.Skip(1).All(found => NeedsTheSameChanges(found, rendered)) ? rendered : null;
    }

    private static bool NeedsTheSameChanges(ChainFinding found, TextFix rendered) =>
        found.Diagnostic.Fix is { } fix && Render(fix) is { } own && own.Changes.SequenceEqual(rendered.Changes);

    /// <summary>How many statements the same call made. Zero if a loop may have gone on where it could not be followed.</summary>
    private static int TimesMade(Statement statement, LinkedProgram program)
    {
        var call = ((InvocationSite)statement.Span.Origin!).Invocation;
        var isInLoop = Interpreter.Ancestors(call).Any(outer => outer is ILoopOperation);
        if (isInLoop && program.Modules.Any(module => module.IsCutShort))
        {
            return 0;
        }

        var sites = program.Modules.SelectMany(module => module.Placements).Select(placement => placement.Span.Origin).Distinct();
        return sites.OfType<InvocationSite>().Count(site => site.Invocation == call);
    }

    /// <summary>Null if any of the fix's edits cannot be written in C#.</summary>
    private static TextFix? Render(Fix fix)
    {
        var changes = new List<TextChange>();
        foreach (var edit in fix.Edits)
        {
            if (ChainLink.Of(edit.Old.Span) is not { } link || Render(fix, edit, link) is not { } change)
            {
                return null;
            }

            changes.Add(change);
        }

        return new TextFix(fix.Title, [.. changes.OrderBy(change => change.Span)]);
    }

    private static TextChange? Render(Fix fix, Edit edit, ChainLink link)
    {
        if (edit.New.Length == 0)
        {
            return link.Remove(withComment: TakesComment(fix, edit.Old));
        }

        var calls = new List<string>();
        foreach (var (statement, label) in edit.New)
        {
            if (WriteCall(fix, edit, link, statement) is not { } call)
            {
                return null;
            }

            var labelCall = label is null ? string.Empty : $".Label({SymbolDisplay.FormatLiteral(label, quote: true)})";
            calls.Add(labelCall + call);
        }

        // The comment on the old call stays on its line, unless it has gone with that call.
        var keepsOldCall = edit.New.Any(added => added.Statement.Span == edit.Old.Span);
        var comment = keepsOldCall || TakesComment(fix, edit.Old) ? string.Empty : link.Comment;
        return new TextChange(link.SpanWithComment, string.Join(link.Separator, calls) + comment);
    }

    /// <summary>
    /// One of the statements that take a link's place: a new one, the link's own, or one that moves here from another link.
    /// </summary>
    private static string? WriteCall(Fix fix, Edit edit, ChainLink link, Statement statement)
    {
        if (statement.Span.Origin is null)
        {
            return new CallWriter(link).Write(statement);
        }

        if (statement.Span == edit.Old.Span)
        {
            return link.Code + link.Comment;
        }

        if (ChainLink.Of(statement.Span) is not { } original || !original.CanBeCopiedTo(link))
        {
            return null;
        }

        return TakesComment(fix, statement) ? original.Code + original.Comment : original.Code;
    }

    /// <summary>Whether a statement moves to a line of its own, where its comment can go too.</summary>
    private static bool TakesComment(Fix fix, Statement moved) => fix.Edits
        .Where(edit => edit.Old.Span != moved.Span && edit.New.Any(added => added.Statement.Span == moved.Span))
        .Any(edit => ChainLink.Of(edit.Old.Span) is { StandsAlone: true });
}
