using AsmDsl.Diagnostics;
using AsmDsl.Generator.Inputs;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Generator.Assembling;

/// <summary>
/// Outside Windows, the compiler turns each byte that is not UTF-8 into U+FFFD before a generator sees the file.
/// That does no harm in a comment. Anywhere else the user has to be told, since the command line would read the same file correctly.
/// </summary>
internal static class LostCharacters
{
    private const char Replacement = '\uFFFD';
    private const string Explanation = "the C# compiler could not decode this character; save the file as UTF-8";

    /// <summary>Warns of those in statements that assemble, as in a string.</summary>
    public static void Report(LinkedProgram program, IEnumerable<SourceFile> files, DiagnosticBag diagnostics)
    {
        foreach (var source in files.Select(file => file.Text))
        {
            if (!diagnostics.HasErrors && source.Text.IndexOf(Replacement) >= 0)
            {
                Report(program, source, diagnostics);
            }
        }
    }

    /// <summary>A diagnostic's message, unless a lost character is its real cause.</summary>
    public static string MessageOf(AssemblyDiagnostic diagnostic) =>
        diagnostic.Rule == Rules.Syntax && diagnostic.Span.Text is [Replacement, ..] ? Explanation : diagnostic.Message;

    private static void Report(LinkedProgram program, SourceText source, DiagnosticBag diagnostics)
    {
        var modules = program.Modules.Where(module => module.Source is not null).ToList();
        var commentsByLine = modules.SelectMany(module => module.Comments)
            .Select(comment => comment.Location)
            .Where(place => place.Path == source.Path)
            .ToLookup(place => place.Line);
        var statements = modules.SelectMany(module => module.Placements)
            .Select(placement => placement.Span.Location)
            .Where(place => place.Path == source.Path)
            .Distinct();
        foreach (var statement in statements)
        {
            var line = source.Line(statement.Line);
            var column = line.Text.IndexOf(Replacement, Math.Min(statement.Column - 1, line.Length)) + 1;
            var comments = commentsByLine[statement.Line];
            var isInComment = comments.Any(comment => comment.Column <= column && column < comment.Column + comment.Length);
            if (column > 0 && !isInComment)
            {
                diagnostics.Report(Rules.MisleadingSource, new SourceSpan(source, line.Start + column - 1, 1), Explanation);
            }
        }
    }
}
