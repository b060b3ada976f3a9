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
        foreach (var source in files.Select(file => file.Text).Where(source => !diagnostics.HasErrors && source.Text.IndexOf(Replacement) >= 0))
        {
            var modules = program.Modules.Where(module => module.Source is not null).ToList();
            var comments = modules.SelectMany(module => module.Comments).Select(comment => comment.Location).Where(IsHere).ToLookup(place => place.Line);
            foreach (var statement in modules.SelectMany(module => module.Placements).Select(placement => placement.Span.Location).Where(IsHere).Distinct())
            {
                var line = source.Line(statement.Line);
                var column = line.Text.IndexOf(Replacement, Math.Min(statement.Column - 1, line.Length)) + 1;
                if (column > 0 && !comments[statement.Line].Any(comment => comment.Column <= column && column < comment.Column + comment.Length))
                {
                    diagnostics.Report(Rules.MisleadingSource, new SourceSpan(source, line.Start + column - 1, 1), Explanation);
                }
            }

            bool IsHere(SourceLocation place) => place.Path == source.Path;
        }
    }

    /// <summary>A diagnostic's message, unless a lost character is its real cause.</summary>
    public static string MessageOf(AssemblyDiagnostic diagnostic) =>
        diagnostic.Rule == Rules.Syntax && diagnostic.Span.Text is [Replacement, ..] ? Explanation : diagnostic.Message;
}
