using System.Collections.Immutable;
using AsmDsl.Generator.Builders;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Checks the programs that C# writes with builders, and the constant text that it passes to <c>Assembler.Assemble</c>.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class BuilderAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => RuleDescriptors.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterSyntaxNodeAction(DefineAnalysis.Report, SyntaxKind.MethodDeclaration);
        context.RegisterOperationBlockAction(ReportChains);
        context.RegisterOperationAction(LiteralSources.Report, OperationKind.Invocation);
    }

    private static void ReportChains(OperationBlockAnalysisContext context)
    {
        if (DefineAnalysis.Of(context.OwningSymbol, context.Compilation, context.CancellationToken) is not null)
        {
            return;
        }

        foreach (var block in context.OperationBlocks.Where(UsesBuilder))
        {
            var checker = new ChainChecker(context.Compilation, context.CancellationToken);
            var all = checker.Check(block, context.OwningSymbol);
            var findings = GeneratorErrors.RemoveFrom(all, context.Compilation, context.CancellationToken);
            foreach (var finding in new Blame(block.Syntax, checker).Place(findings))
            {
                context.ReportDiagnostic(finding.ToRoslyn(block.Syntax.SyntaxTree, context.Options));
            }
        }
    }

    private static bool UsesBuilder(IOperation block) => block.DescendantsAndSelf().Any(operation => Library.IsBuilder(operation.Type));
}
