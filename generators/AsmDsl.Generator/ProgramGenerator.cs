using System.Collections.Immutable;
using System.Text;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Defines;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Planning;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Generator;

/// <summary>Assembles a project's programs while it is compiled, and gives each a class that holds its image.</summary>
/// <remarks>The analyzers find every error that it does. <see cref="RoslynHost"/> says which of them reports it.</remarks>
[Generator(LanguageNames.CSharp)]
public sealed class ProgramGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var declared = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                KnownAttributes.FullName(KnownAttributes.Program), (node, _) => node is TypeDeclarationSyntax, Declare)
            .Where(found => found is not null)
            .WithTrackingName(Steps.Declare);
        var declarations = declared.Select((found, _) => found!.Declaration).Collect();
        var fromDefine = declared.Where(found => found!.Defined is not null).Select((found, _) => found!.Defined!);

        var settings = context.AnalyzerConfigOptionsProvider.Select((options, _) => ProjectSettings.Read(options));
        var project = context.AdditionalTextsProvider
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select((input, _) => ProjectFile.Read(input.Left, input.Right))
            .WithTrackingName(Steps.ReadFile)
            .Collect()
            .Combine(settings)
            .Select((input, _) => new ProjectFiles(input.Left, input.Right));

        // Planning looks at everything and is cheap. What comes after it looks only at one program's own files.
        var assembled = project
            .Combine(declarations)
            .SelectMany((input, _) => Plan(input.Left, input.Right))
            .WithTrackingName(Steps.Plan)
            .Select((input, cancellation) => (input.Plan, Program: input.Program?.Assemble(cancellation)))
            .WithTrackingName(Steps.Assemble);
        var pathMap = context.CompilationProvider.Select((compilation, _) => compilation.Options.SourceReferenceResolver);
        var fromFiles = assembled
            .Combine(declarations)
            .Select((input, _) => FileClass.Of(input.Left.Plan, input.Left.Program, input.Right))
            .Combine(pathMap)
            .Select((input, _) => input.Left.Generate(input.Right))
            .WithTrackingName(Steps.Emit);
        var unusedFiles = project
            .Combine(assembled.Select((input, _) => input.Program).Collect())
            .SelectMany((input, _) => UnusedFiles.Find(input.Left, input.Right));

        Publish(context, fromDefine);
        Publish(context, fromFiles);
        Report(context, unusedFiles);
        Report(context, StrayMembers(context, KnownAttributes.Routine));
        Report(context, StrayMembers(context, KnownAttributes.Data));
    }

    private static Declared? Declare(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        if (context.TargetSymbol is not INamedTypeSymbol type || ClassReader.FindProgramAttribute(type) is not { } attribute)
        {
            return null;
        }

        // Two parts of a class may both have the attribute, which the compiler reports. The first one counts.
        if (!context.Attributes.Contains(attribute))
        {
            return null;
        }

        var declaration = ClassReader.Read(type, attribute, cancellation);
        var defined = DefinedClass.Of(type, declaration)?.Generate(context.SemanticModel.Compilation, cancellation);
        return new Declared(declaration, defined);
    }

    private static IEnumerable<(ProgramPlan Plan, FileProgram? Program)> Plan(
        ProjectFiles project, ImmutableArray<ClassDeclaration> classes) =>
        Planner.Plan(project, classes).Select(plan => (plan, FileProgram.For(plan, project)));

    private static IncrementalValuesProvider<Finding> StrayMembers(IncrementalGeneratorInitializationContext context, string attribute) =>
        context.SyntaxProvider
            .ForAttributeWithMetadataName(
                KnownAttributes.FullName(attribute),
                (node, _) => node is MemberDeclarationSyntax,
                (found, _) => MemberReader.CheckOwner(found.TargetSymbol))
            .Where(finding => finding is not null)
            .Select((finding, _) => finding!);

    private static void Publish(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<GeneratedClass> classes)
    {
        var files = classes.Select((generated, _) => generated.File).Where(file => file is not null);
        context.RegisterSourceOutput(files, (output, file) => output.AddSource(file!.HintName, SourceText.From(file.Text, Encoding.UTF8)));
        Report(context, classes.SelectMany((generated, _) => generated.Findings));
    }

    private static void Report(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<Finding> findings) =>
        context.RegisterSourceOutput(findings.Collect().Combine(context.AnalyzerConfigOptionsProvider), (output, input) =>
        {
            var (all, options) = input;
            if (RoslynHost.IsEditor(options))
            {
                return;
            }

            // A mistake in a file or macro that several programs use is reported once.
            foreach (var finding in all.Distinct())
            {
                output.ReportDiagnostic(finding.ToRoslyn(options));
            }
        });

    /// <summary>A class with <c>[AsmProgram]</c>, and if it has a <c>Define</c> method, the output for it.</summary>
    private sealed record Declared(ClassDeclaration Declaration, GeneratedClass? Defined);
}
