using AsmDsl.Diagnostics;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Analyzers.Builders;

/// <summary>A finding on a token of the member that is being analysed, and its fix. It holds no syntax.</summary>
internal sealed record PlacedFinding(Rule Rule, TextSpan Span, string Message, TextFix? Fix = null)
{
    /// <summary>The same finding after its member has moved by some characters.</summary>
    public PlacedFinding Shift(int offset) => this with { Span = new TextSpan(Span.Start + offset, Span.Length), Fix = Fix?.Shift(offset) };

    public Diagnostic ToRoslyn(SyntaxTree tree, AnalyzerOptions options) =>
        new Finding(Rule, Location.Create(tree, Span), Message).ToRoslyn(options.AnalyzerConfigOptionsProvider, Fix?.ToProperties());
}
