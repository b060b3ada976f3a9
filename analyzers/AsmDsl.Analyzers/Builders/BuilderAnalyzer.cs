using System.Collections.Immutable;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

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
        context.RegisterCompilationStartAction(start =>
        {
            start.RegisterOperationBlockAction(new ChainReporter(start.Compilation).Report);
            start.RegisterOperationAction(LiteralSources.Report, OperationKind.Invocation);
        });
    }
}
