using System.Collections.Immutable;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Analyzers;

/// <summary>Reports the errors, warnings and hints in assembly files.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class AssemblyFileAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => RuleDescriptors.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
            start.RegisterAdditionalFileAction(new FileReporter(start.Compilation, start.Options).Report));
    }
}
