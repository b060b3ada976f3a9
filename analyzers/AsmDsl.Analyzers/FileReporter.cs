using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Planning;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Analyzers;

/// <summary>Reports on the additional files of one compilation, a file at a time.</summary>
internal sealed class FileReporter(Compilation compilation, AnalyzerOptions options)
{
    private readonly object gate = new();
    private Survey? survey;

    public void Report(AdditionalFileAnalysisContext context)
    {
        // A file may be listed twice.
        var path = context.AdditionalFile.Path;
        if (options.AdditionalFiles.FirstOrDefault(file => file.Path == path) is { } first && first != context.AdditionalFile)
        {
            return;
        }

        var (classesByFile, others) = GetSurvey(context.CancellationToken);
        var classes = classesByFile[path];

        // In a build the generator reports all but the advice too. The compiler prints two equal diagnostics once.
        var errors = classes.SelectMany(owner => owner.FindErrors());
        var advice = classes.GroupBy(owner => owner.Program).SelectMany(owners => Analyze(owners.Key, owners, context.CancellationToken));
        foreach (var finding in errors.Concat(advice).Concat(others).Where(finding => finding.Path == path).Distinct())
        {
            context.ReportDiagnostic(finding.ToRoslyn(options.AnalyzerConfigOptionsProvider));
        }
    }

    /// <summary>Analyses a program once, knowing the routines of all the classes that have it.</summary>
    private static IEnumerable<Finding> Analyze(AssembledProgram? program, IEnumerable<FileClass> owners, CancellationToken cancellation) =>
        program?.Analyze(owners.SelectMany(owner => owner.Declaration?.Members ?? []), cancellation) ?? [];

    /// <summary>The files in which a class may have findings.</summary>
    private static IEnumerable<string> PathsOf(FileClass owner)
    {
        var files = owner.Program?.Files ?? owner.Plan.Files;
        return files.Select(file => file.Path).Union(owner.Plan.Findings.Select(finding => finding.Path));
    }

    private Survey GetSurvey(CancellationToken cancellation)
    {
        lock (gate)
        {
            return survey ??= MakeSurvey(cancellation);
        }
    }

    // Where the generator has assembled a program already, this only looks it up.
    private Survey MakeSurvey(CancellationToken cancellation)
    {
        var project = ProjectFiles.Read(options, compilation);
        var declarations = ClassReader.ReadAll(compilation, cancellation).ToList();
        var classes = Planner.Plan(project, declarations)
            .Select(plan => FileClass.Of(plan, FileProgram.For(plan, project)?.Assemble(cancellation), declarations))
            .ToList();
        var classesByFile = classes.SelectMany(PathsOf, (owner, path) => (owner, path)).ToLookup(use => use.path, use => use.owner);
        var unusedFiles = UnusedFiles.Find(project, classes.ConvertAll(owner => owner.Program));
        return new Survey(classesByFile, [.. project.Machines.Findings, .. unusedFiles]);
    }

    /// <summary>What has to be worked out from the whole project: its classes, and the findings that belong to none.</summary>
    private sealed record Survey(ILookup<string, FileClass> ClassesByFile, IReadOnlyList<Finding> Others);
}
