using System.Collections.Immutable;
using AsmDsl.Generator;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Defines;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Planning;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Analyzers;

/// <summary>Reports the mistakes in <c>[AsmProgram]</c> classes, and in <c>[Routine]</c> and <c>[AsmData]</c> members.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => RuleDescriptors.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);

        // These are all errors, which in a build the generator reports.
        if (RoslynHost.IsCompiler)
        {
            return;
        }

        context.RegisterCompilationStartAction(start =>
        {
            var options = start.Options;
            var compilation = start.Compilation;
            var project = new Lazy<ProjectFiles>(() => ProjectFiles.Read(options, compilation));
            start.RegisterSymbolAction(type => Report(type, project), SymbolKind.NamedType);
        });
    }

    private static void Report(SymbolAnalysisContext context, Lazy<ProjectFiles> project)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        var findings = ClassReader.Read(type, context.CancellationToken) is { } declaration
            ? CheckProgram(context, declaration, project)
            : CheckStrayMembers(type);
        foreach (var finding in findings.Distinct())
        {
            // The rest are in assembly files, and are reported with those.
            if (type.DeclaringSyntaxReferences.FirstOrDefault(part => part.SyntaxTree.FilePath == finding.Path) is { } part)
            {
                context.ReportDiagnostic(finding.AttachTo(part.SyntaxTree).ToRoslyn(context.Options.AnalyzerConfigOptionsProvider));
            }
        }
    }

    private static List<Finding> CheckProgram(SymbolAnalysisContext context, ClassDeclaration declaration, Lazy<ProjectFiles> project)
    {
        var findings = new List<Finding>();
        if (DefinedClass.Of((INamedTypeSymbol)context.Symbol, declaration) is { } defined)
        {
            findings.AddRange(defined.FindDeclarationErrors(context.Compilation, context.CancellationToken));
        }

        if (declaration.Files.Count > 0)
        {
            var plan = Planner.PlanDeclared(project.Value, declaration);
            var program = FileProgram.For(plan, project.Value)?.Assemble(context.CancellationToken);
            findings.AddRange(new FileClass(plan, program, declaration).FindErrors());
        }

        return findings;
    }

    private static IEnumerable<Finding> CheckStrayMembers(INamedTypeSymbol type) => type.GetMembers()
        .Where(member => (member.FindAttribute(KnownAttributes.Routine) ?? member.FindAttribute(KnownAttributes.Data)) is not null)
        .Select(MemberReader.CheckOwner)
        .OfType<Finding>();
}
