using System.Collections.Immutable;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Planning;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Analyzers;

/// <summary>Reports the warnings and hints about assembly files. The generator reports the errors that stop an image.</summary>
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
        context.RegisterCompilationStartAction(start => start.RegisterAdditionalFileAction(new ProjectAnalysis(start.Compilation, start.Options).Report));
    }

    /// <summary>Finds, once for a compilation, the programs that each file is part of.</summary>
    private sealed class ProjectAnalysis(Compilation compilation, AnalyzerOptions options)
    {
        private readonly object gate = new();
        private ILookup<string, BoundProgram>? programs;

        public void Report(AdditionalFileAnalysisContext context)
        {
            var path = context.AdditionalFile.Path;
            if (options.AdditionalFiles.FirstOrDefault(file => file.Path == path) is { } first && first != context.AdditionalFile)
            {
                return;
            }

            var findings = FindPrograms(context.CancellationToken)[path].SelectMany(bound => bound.Program.Analyze(bound.Members, context.CancellationToken));
            foreach (var finding in findings.Where(finding => finding.Path == path).Distinct())
            {
                context.ReportDiagnostic(finding.ToRoslyn());
            }
        }

        // The generator has assembled these already, so this only looks them up.
        private ILookup<string, BoundProgram> FindPrograms(CancellationToken cancellation)
        {
            lock (gate)
            {
                if (programs is null)
                {
                    var project = ProjectFiles.Read(options);
                    var declarations = ClassReader.ReadAll(compilation, cancellation).ToList();
                    var members = declarations.SelectMany(type => type.Members, (type, member) => (type.FullName, member))
                        .ToLookup(use => use.FullName, use => use.member);
                    programs = Planner.Plan(project, declarations)
                        .GroupBy(plan => FileProgram.For(plan, project)?.Assemble(cancellation))
                        .Where(plans => plans.Key is not null)
                        .Select(plans => new BoundProgram(plans.Key!, [.. plans.SelectMany(plan => members[plan.ClassName])]))
                        .SelectMany(bound => bound.Program.Files, (bound, file) => (bound, file.Path))
                        .ToLookup(use => use.Path, use => use.bound);
                }

                return programs;
            }
        }
    }

    /// <summary>A program, and the members of all the classes that have it.</summary>
    private sealed record BoundProgram(AssembledProgram Program, DeclaredMember[] Members);
}
