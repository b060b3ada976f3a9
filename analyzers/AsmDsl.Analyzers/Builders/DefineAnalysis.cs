using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Generator;
using AsmDsl.Generator.Builders;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Defines;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Everything that is wrong with the program of one <c>Define</c> method.</summary>
/// <param name="Start">Where in its file the method started when it was analysed. Edits before it may have moved it since.</param>
/// <param name="Findings">The findings, which all lie in the method.</param>
/// <param name="WasFollowed">Whether it could be evaluated to its end. If not, the findings say why.</param>
internal sealed record DefineAnalysis(int Start, IReadOnlyList<PlacedFinding> Findings, bool WasFollowed)
{
    private static readonly DefineCache<DefineAnalysis> Cache = new();

    /// <summary>The analysis of a member, or null if the member is to be checked as any other C# is.</summary>
    public static DefineAnalysis? Of(ISymbol? member, Compilation compilation, CancellationToken cancellation)
    {
        if (member is not IMethodSymbol { Name: DefineMethod.Name } method
            || ClassReader.Read(method.ContainingType, cancellation) is not { } declaration)
        {
            return null;
        }

        var define = DefinedClass.Of(method.ContainingType, declaration)?.Define;
        if (define is null || !SymbolEqualityComparer.Default.Equals(Bodies.Definition(define.Symbol), method))
        {
            return null;
        }

        var syntax = (MethodDeclarationSyntax)method.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
        var analysis = Cache.GetOrCompute(
            define,
            compilation,
            () => Analyze(define, syntax, declaration, GeneratedCode.RemoveProgramsFrom(compilation), cancellation),
            cancellation);

        // One that runs on first use need not be followed, but it gets every check if it can be.
        return analysis.WasFollowed || !declaration.IsAssembledOnFirstUse ? analysis : null;
    }

    /// <summary>
    /// Reports on a method declaration, if it is a <c>Define</c>. Unlike an operation block, that also comes without a body.
    /// </summary>
    public static void Report(SyntaxNodeAnalysisContext context)
    {
        if (Of(context.ContainingSymbol, context.Compilation, context.CancellationToken) is not { } analysis)
        {
            return;
        }

        // Half-typed code cannot be evaluated, and the compiler has said what is wrong with it.
        if (!analysis.WasFollowed && HasCompilerErrors(context))
        {
            return;
        }

        // In a build the generator reports the errors, unless it has not evaluated the method.
        var declaration = ClassReader.Read(context.ContainingSymbol!.ContainingType, context.CancellationToken)!;
        var reportsErrors = !RoslynHost.IsCompiler || declaration.IsAssembledOnFirstUse;
        var offset = context.Node.SpanStart - analysis.Start;
        foreach (var finding in analysis.Findings.Where(found => reportsErrors || found.Rule.Severity != AssemblySeverity.Error))
        {
            context.ReportDiagnostic(finding.Shift(offset).ToRoslyn(context.Node.SyntaxTree, context.Options));
        }
    }

    private static bool HasCompilerErrors(SyntaxNodeAnalysisContext context) =>
        context.Node.GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
        || context.SemanticModel.GetOperation(context.Node, context.CancellationToken).Descendants().OfType<IInvalidOperation>().Any();

    private static DefineAnalysis Analyze(
        DefineMethod define,
        MethodDeclarationSyntax syntax,
        ClassDeclaration declaration,
        Compilation compilation,
        CancellationToken cancellation)
    {
        var diagnostics = new DiagnosticBag();
        var blame = new Blame(syntax, new ChainChecker(compilation, cancellation));
        var name = syntax.Identifier.Span;
        if (define.Evaluate(compilation, diagnostics, cancellation) is not { } program)
        {
            var reasons = diagnostics.Sorted().Select(diagnostic => blame.Place(diagnostic, name));
            return new DefineAnalysis(syntax.SpanStart, [.. reasons], WasFollowed: false);
        }

        var routines = DeclaredRoutines.Find(program.Image, declaration.Members);
        ProgramAnalyzer.Analyze(program with { Routines = routines }, diagnostics, cancellation);
        var findings = diagnostics.Sorted().Select(diagnostic => new ChainFinding(diagnostic, program));
        return new DefineAnalysis(syntax.SpanStart, blame.Place(findings, name), WasFollowed: true);
    }
}
