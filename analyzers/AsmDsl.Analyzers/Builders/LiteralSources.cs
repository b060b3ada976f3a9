using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Describing;
using AsmDsl.Generator.Reporting;
using AsmDsl.Machines;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;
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
        if (context.Operation is not IInvocationOperation call || !IsAssemble(call.TargetMethod))
        {
            return;
        }

        var arguments = call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value).ToArray();
        if (arguments is [var target, { ConstantValue.Value: string text } source] && MachineOf(target) is { } machine)
        {
            Report(context, machine, text, source.Syntax);
        }
    }

    private static Machine? MachineOf(IOperation argument) => argument switch
    {
        { ConstantValue.Value: string id } => MachineCatalogue.Find(id),
        IPropertyReferenceOperation description => DescribedLibrary.Of(description.Property)?.Machine,
        _ => null,
    };

    private static bool IsAssemble(IMethodSymbol method) =>
        method is { Name: "Assemble", ContainingType.Name: "Assembler" } && method.ContainingNamespace.ToDisplayString() == nameof(AsmDsl);

    private static void Report(OperationAnalysisContext context, Machine machine, string text, SyntaxNode source)
    {
        var diagnostics = new DiagnosticBag();
        var file = SourceDecoder.FromText("source", text);
        var program = Toolchain.Build(machine, [file], diagnostics, cancellation: context.CancellationToken);
        ProgramAnalyzer.Analyze(program, diagnostics, context.CancellationToken);

        var positions = source is LiteralExpressionSyntax literal && file.Text == text ? LiteralPositions.Of(literal.Token) : [];
        foreach (var found in diagnostics.Sorted())
        {
            var finding = FindInLiteral(found.Location, file, positions) is { } span
                ? new Finding(found.Rule, Location.Create(source.SyntaxTree, span), found.Message)
                : new Finding(found.Rule, source.GetLocation(), $"{found.Message} (at {found.Location})");

            // Assemble returns its diagnostics, and a test may well be asking for these, so none of them may fail a build.
            context.ReportDiagnostic(finding.ToRoslyn(context.Options.AnalyzerConfigOptionsProvider, severity: DiagnosticSeverity.Info));
        }
    }

    /// <summary>Where a place in the assembled text is written in the C# file, if that can be told.</summary>
    private static TextSpan? FindInLiteral(SourceLocation location, SourceText file, List<int> positions)
    {
        var isInFile = location.Path == file.Path && location.Line > 0;
        if (!isInFile || positions.Count != file.Text.Length + 1)
        {
            return null;
        }

        var start = file.Line(location.Line).Start + location.Column - 1;
        var end = start + location.Length;
        return start >= 0 && end <= file.Text.Length ? TextSpan.FromBounds(positions[start], positions[end]) : null;
    }
}
