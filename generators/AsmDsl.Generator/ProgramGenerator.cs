using System.Collections.Immutable;
using System.Text;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Defines;
using AsmDsl.Generator.Describing;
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

        var settings = context.AnalyzerConfigOptionsProvider.Select((options, _) => ProjectSettings.Read(options));
        var files = context.AdditionalTextsProvider
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select((input, _) => ProjectFile.Read(input.Left, input.Right))
            .WithTrackingName(Steps.ReadFile)
            .Collect();
        var machines = files
            .Select((all, _) => ProjectFiles.DescriptionsAmong(all))
            .Combine(context.CompilationProvider)
            .Select((input, _) => ProjectMachines.Read(input.Left, input.Right))
            .WithTrackingName(Steps.Describe);
        var project = files
            .Combine(settings)
            .Combine(machines)
            .Select((input, _) => new ProjectFiles(input.Left.Left, input.Left.Right, input.Right));

        var withMachines = context.CompilationProvider
            .Combine(context.ParseOptionsProvider)
            .Combine(machines)
            .Select((input, _) => new Lazy<Compilation>(() => AddMachines(input.Left.Left, input.Left.Right, input.Right)));
        var fromDefine = declared
            .Where(found => found!.MayHaveDefine)
            .Combine(withMachines)
            .Select((input, cancellation) => GenerateFromDefine(input.Left!, input.Right.Value, cancellation))
            .Where(generated => generated is not null)
            .Select((generated, _) => generated!);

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
            .Select((input, cancellation) => GenerateFromFiles(input.Left, input.Right, cancellation))
            .WithTrackingName(Steps.Emit);
        var unusedFiles = project
            .Combine(assembled.Select((input, _) => input.Program).Collect())
            .SelectMany((input, _) => UnusedFiles.Find(input.Left, input.Right));

        Publish(context, machines.SelectMany((all, _) => all.Own).SelectMany((machine, _) => MachineClasses.Of(machine).Files));
        Report(context, machines.SelectMany((all, _) => all.Findings));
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

        return new Declared(ClassReader.Read(type, attribute, cancellation), context.TargetNode);
    }

    /// <summary>The compilation with the classes of its described machines, which a generator is not shown though it writes them.</summary>
    private static Compilation AddMachines(Compilation compilation, ParseOptions options, ProjectMachines machines) =>
        compilation.AddSyntaxTrees(machines.Own.SelectMany(machine => MachineClasses.Of(machine).Parse(options)));

    private static GeneratedClass? GenerateFromDefine(Declared declared, Compilation compilation, CancellationToken cancellation)
    {
        var type = compilation.GetSemanticModel(declared.Syntax.SyntaxTree).GetDeclaredSymbol(declared.Syntax, cancellation);
        return DefinedClass.Of((INamedTypeSymbol)type!, declared.Declaration)?.Generate(compilation, cancellation);
    }

    private static GeneratedClass GenerateFromFiles(FileClass owner, SourceReferenceResolver? pathMap, CancellationToken cancellation)
    {
        var generated = owner.Generate(pathMap);
        if (RoslynHost.IsCompiler)
        {
            owner.AnalyzeAhead(cancellation);
        }

        return generated;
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
        Publish(context, classes.Where(generated => generated.File is not null).Select((generated, _) => generated.File!));
        Report(context, classes.SelectMany((generated, _) => generated.Findings));
    }

    private static void Publish(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<GeneratedFile> files) =>
        context.RegisterSourceOutput(files, (output, file) => output.AddSource(file.HintName, SourceText.From(file.Text, Encoding.UTF8)));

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

    /// <summary>A class with <c>[AsmProgram]</c>, and the part of it that has the attribute.</summary>
    private sealed record Declared(ClassDeclaration Declaration, SyntaxNode Syntax)
    {
        public bool MayHaveDefine => Declaration.Files.Count == 0 || Declaration.TakenNames.Contains(DefineMethod.Name);
    }
}
