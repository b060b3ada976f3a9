using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Reporting;
using AsmDsl.Machines;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using TextSpan = Microsoft.CodeAnalysis.Text.TextSpan;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Checks constant text that is passed to <c>Assembler.Assemble</c>.</summary>
internal static class LiteralSources
{
    public static void Report(OperationAnalysisContext context)
    {
        if (context.Operation is not IInvocationOperation { TargetMethod: { Name: "Assemble", ContainingType.Name: "Assembler" } method, Arguments.Length: 2 } call
            || method.ContainingNamespace.ToDisplayString() != nameof(AsmDsl)
            || call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value).ToArray()
                is not [{ ConstantValue.Value: string id }, { ConstantValue.Value: string text } source]
            || MachineCatalogue.Find(id) is not { } machine)
        {
            return;
        }

        var (diagnostics, file) = (new DiagnosticBag(), SourceDecoder.FromText("source", text));
        ProgramAnalyzer.Analyze(Toolchain.Build(machine, [file], diagnostics, cancellation: context.CancellationToken), diagnostics, context.CancellationToken);
        var positions = source.Syntax is LiteralExpressionSyntax literal && file.Text == text ? Positions(literal.Token) : null;
        foreach (var found in diagnostics.Sorted())
        {
            var (path, line, column, length) = found.Location;
            var start = path == file.Path && line > 0 ? file.Line(line).Start + column - 1 : -1;
            var (location, message) = positions?.Count == text.Length + 1 && start >= 0 && start + length <= text.Length
                ? (Location.Create(source.Syntax.SyntaxTree, TextSpan.FromBounds(positions[start], positions[start + length])), found.Message)
                : (source.Syntax.GetLocation(), $"{found.Message} (at {found.Location})");

            // Assemble returns its diagnostics, and a test may well be asking for these, so none of them may fail a build.
            context.ReportDiagnostic(Diagnostic.Create(RuleDescriptors.For(found.Rule), location, DiagnosticSeverity.Info, null, null, message));
        }
    }

    /// <summary>Where in the file each character of a literal's value is written, and then where the last one ends.</summary>
    private static List<int> Positions(SyntaxToken token)
    {
        var (written, quotes) = (token.Text, token.Text.TakeWhile(c => c == '"').Count());
        var offsets = token.Kind() switch
        {
            SyntaxKind.SingleLineRawStringLiteralToken => Enumerable.Range(quotes, token.ValueText.Length + 1),
            SyntaxKind.MultiLineRawStringLiteralToken => OffsetsInRaw(new SourceText(string.Empty, written), new SourceText(string.Empty, token.ValueText)),
            _ => OffsetsInEscaped(written),
        };
        return [.. offsets.Select(offset => token.SpanStart + offset)];
    }

    // Each line of the value is the end of a line of the literal, which has one more line before them.
    private static IEnumerable<int> OffsetsInRaw(SourceText written, SourceText value) => Enumerable.Range(1, value.LineCount).SelectMany(number =>
    {
        var line = value.Line(number);
        return Enumerable.Range(written.Line(number + 1).End - line.Length, (number < value.LineCount ? value.AfterTerminator(line.End) : line.End + 1) - line.Start);
    });

    private static IEnumerable<int> OffsetsInEscaped(string written)
    {
        var isVerbatim = written[0] == '@';
        for (var i = isVerbatim ? 2 : 1; i < written.Length;)
        {
            yield return i;
            var escape = !isVerbatim && written[i] == '\\' && i + 1 < written.Length ? written[i + 1] : '\0';
            if (escape == 'U' && string.CompareOrdinal(written, i + 2, "0000", 0, 4) != 0)
            {
                yield return i;
            }

            i += escape switch
            {
                '\0' => written[i] == '"' ? 2 : 1,
                'u' => 6,
                'U' => 10,
                'x' => 2 + written.Skip(i + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
                _ => 2,
            };
        }
    }
}
