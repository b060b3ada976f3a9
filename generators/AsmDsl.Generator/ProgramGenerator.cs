using System.Collections.Immutable;
using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Planning;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Generator;

/// <summary>Assembles a project's programs while it is compiled, and gives each a class that holds its image.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ProgramGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var declared = context.SyntaxProvider
            .ForAttributeWithMetadataName($"{KnownAttributes.Namespace}.{KnownAttributes.Program}", (node, _) => node is TypeDeclarationSyntax, Declare)
            .Where(found => found is not null)
            .WithTrackingName(Steps.Declare);
        var declarations = declared.Select((found, _) => found!.Declaration).Collect();
        var fromDefine = declared.Select((found, _) => found!.Defined).Where(defined => defined is not null).Select((defined, _) => defined!);

        var project = context.AdditionalTextsProvider
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select((input, _) => ProjectFile.Read(input.Left, input.Right))
            .WithTrackingName(Steps.ReadFile)
            .Collect()
            .Combine(context.AnalyzerConfigOptionsProvider.Select((options, _) => ProjectSettings.Read(options)))
            .Select((input, _) => new ProjectFiles(input.Left, input.Right));

        // Planning looks at everything and is cheap. What comes after it looks only at one program's own files.
        var assembled = project
            .Combine(declarations)
            .SelectMany((input, _) => Planner.Plan(input.Left, input.Right).Select(plan => (Plan: plan, Program: FileProgram.For(plan, input.Left))))
            .WithTrackingName(Steps.Plan)
            .Select((input, cancellation) => (input.Plan, Program: input.Program?.Assemble(cancellation)))
            .WithTrackingName(Steps.Assemble);
        var fromFiles = assembled
            .Combine(declarations)
            .Select((input, _) => (input.Left.Plan, input.Left.Program, Class: ClassOf(input.Left.Plan, input.Right)))
            .Combine(context.CompilationProvider.Select((compilation, _) => compilation.Options.SourceReferenceResolver))
            .Select((input, _) => Generate(input.Left.Plan, input.Left.Program, input.Left.Class, input.Right))
            .WithTrackingName(Steps.Emit);

        Publish(context, fromDefine);
        Publish(context, fromFiles);
        ReportStrayMembers(context, KnownAttributes.Routine);
        ReportStrayMembers(context, KnownAttributes.Data);
    }

    private static Declared? Declare(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        // Two parts of a class may both have the attribute, which the compiler reports.
        if (context.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } type
            || type.FindAttribute(KnownAttributes.Program) is not { } attribute
            || !context.Attributes.Contains(attribute))
        {
            return null;
        }

        var declaration = ClassReader.Read(type, attribute, isGenerated: false, cancellation);
        return new Declared(declaration, DefinedPrograms.Generate(type, declaration, context.SemanticModel.Compilation, cancellation));
    }

    private static ClassDeclaration? ClassOf(ProgramPlan plan, ImmutableArray<ClassDeclaration> declarations) =>
        plan.Implied ?? declarations.FirstOrDefault(declaration => declaration.FullName == plan.ClassName);

    private static GeneratedClass Generate(ProgramPlan plan, AssembledProgram? assembled, ClassDeclaration? declaration, SourceReferenceResolver? paths)
    {
        EquatableArray<Finding> errors = [.. plan.Findings, .. assembled?.Errors ?? []];
        return declaration is null
            ? new GeneratedClass(null, errors)
            : new ClassBinder(declaration, assembled?.Program, errors).AddAnnotated(assembled).Generate(plan.Machine?.Family, paths);
    }

    private static void Publish(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<GeneratedClass> classes)
    {
        context.RegisterSourceOutput(
            classes.Select((generated, _) => generated.File).Where(file => file is not null),
            (output, file) => output.AddSource(file!.HintName, SourceText.From(file.Text, Encoding.UTF8)));

        // A mistake in a file or macro that several programs use is reported once.
        context.RegisterSourceOutput(classes.SelectMany((generated, _) => generated.Findings).Collect(), (output, findings) =>
        {
            foreach (var finding in findings.Distinct())
            {
                output.ReportDiagnostic(finding.ToRoslyn());
            }
        });
    }

    private static void ReportStrayMembers(IncrementalGeneratorInitializationContext context, string attribute)
    {
        var findings = context.SyntaxProvider.ForAttributeWithMetadataName(
            $"{KnownAttributes.Namespace}.{attribute}",
            (node, _) => node is MemberDeclarationSyntax,
            (found, _) => found.TargetSymbol is { ContainingType: { } owner } member && owner.FindAttribute(KnownAttributes.Program) is null
                ? new Finding(Rules.BadDeclaration, Finding.Detach(member.Locations[0]), $"'{member.Name}' has no program; put [AsmProgram] on '{owner.Name}'")
                : null);
        context.RegisterSourceOutput(findings.Where(finding => finding is not null), (output, finding) => output.ReportDiagnostic(finding!.ToRoslyn()));
    }

    /// <summary>A class with <c>[AsmProgram]</c>, and if it has a <c>Define</c> method, the output for it.</summary>
    private sealed record Declared(ClassDeclaration Declaration, GeneratedClass? Defined);
}

/// <summary>The names under which the generator's steps are tracked.</summary>
internal static class Steps
{
    public const string Declare = nameof(Declare);
    public const string ReadFile = nameof(ReadFile);
    public const string Plan = nameof(Plan);
    public const string Assemble = nameof(Assemble);
    public const string Emit = nameof(Emit);
}
