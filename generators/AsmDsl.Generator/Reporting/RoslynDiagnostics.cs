using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Generator.Reporting;

/// <summary>Turns the assembler's diagnostics and locations into Roslyn's.</summary>
internal static class RoslynDiagnostics
{
    public static Diagnostic Create(Rule rule, Location location, string message) => Diagnostic.Create(RuleDescriptors.For(rule), location, message);

    public static Diagnostic ToRoslyn(this AssemblyDiagnostic diagnostic, Location location) => Create(diagnostic.Rule, location, diagnostic.Message);

    /// <summary>Converts a diagnostic whose location is in <paramref name="tree"/>, so that <c>#pragma warning</c> applies to it.</summary>
    public static Diagnostic ToRoslyn(this AssemblyDiagnostic diagnostic, SyntaxTree tree, CancellationToken cancellation) =>
        diagnostic.ToRoslyn(Location.Create(tree, diagnostic.Location.SpanIn(tree.GetText(cancellation))));

    /// <summary>The characters of a text that a location means, cut to fit it.</summary>
    public static TextSpan SpanIn(this SourceLocation location, SourceText text)
    {
        if (location.Line < 1 || location.Line > text.Lines.Count)
        {
            return default;
        }

        var line = text.Lines[location.Line - 1];
        var start = Math.Min(line.Start + Math.Max(location.Column - 1, 0), line.End);
        return TextSpan.FromBounds(start, Math.Min(start + location.Length, line.End));
    }
}
