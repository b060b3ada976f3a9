using System.Collections.Concurrent;
using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Builders;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Reports each finding about a builder once: in the block that is to blame, unless the generator reports it.</summary>
internal sealed class ChainReporter(Compilation compilation)
{
    private readonly ConcurrentDictionary<IMethodSymbol, ChainFinding[]> defined = new(SymbolEqualityComparer.Default);

    public void Report(OperationBlockAnalysisContext context)
    {
        var cancellation = context.CancellationToken;
        foreach (var block in context.OperationBlocks.Where(block => block.DescendantsAndSelf().Any(operation => Library.IsBuilder(operation.Type))))
        {
            var checker = new ChainChecker(compilation, cancellation);
            var findings = context.OwningSymbol is IMethodSymbol method && IsDefine(method) ? Define(method, cancellation) : checker.Check(block, context.OwningSymbol);
            var (byGenerator, ofHelpers) = (findings.Count == 0 ? [] : GeneratorErrors(cancellation), new Dictionary<IOperation, IReadOnlyList<ChainFinding>>());
            var reported = new HashSet<(string, Location)>();
            foreach (var same in findings.GroupBy(found => found.Key))
            {
                var (found, location) = (same.First(), same.Key.Location);
                if (location is not null && !Holds(block, location))
                {
                    // A helper's own block reports what is wrong whatever its arguments; the rest is its caller's doing.
                    var call = found.Site?.Callers.FirstOrDefault(caller => Holds(block, caller.Syntax.GetLocation()));
                    var own = call is null ? [] : ofHelpers.TryGetValue(call, out var known) ? known : ofHelpers[call] = checker.Check(call.TargetMethod, call);
                    location = call is null || own.Any(other => other.Key == same.Key) ? null : CSharpSite.NameOf(call.Syntax).GetLocation();
                }

                if (location is not null && reported.Add((found.Diagnostic.Id, location)))
                {
                    Report(context, found, location, location == same.Key.Location ? ChainFixes.For([.. same]) : null, byGenerator.Contains(same.Key));
                }
            }
        }
    }

    private static bool Holds(IOperation block, Location location) => location.SourceTree == block.Syntax.SyntaxTree && block.Syntax.Span.Contains(location.SourceSpan);

    private static bool IsDefine(IMethodSymbol method) =>
        method.IsStatic && method.ContainingType.FindAttribute(KnownAttributes.Program) is not null
        && ClassReader.FindDefines(method.ContainingType).Any(define => SymbolEqualityComparer.Default.Equals(Bodies.Definition(define), method));

    private static void Report(OperationBlockAnalysisContext context, ChainFinding found, Location location, TextFix? fix, bool isGenerators)
    {
        if (!isGenerators)
        {
            context.ReportDiagnostic(Diagnostic.Create(RuleDescriptors.For(found.Diagnostic.Rule), location, fix?.ToProperties(), found.Diagnostic.Message));
        }
        else if (fix is not null)
        {
            // Editors offer no fixes for a generator's diagnostics, so an unseen one carries the fix.
            context.ReportDiagnostic(Diagnostic.Create(RuleDescriptors.For(Rules.FixableError), location,
                DiagnosticSeverity.Hidden, null, fix.ToProperties(), fix.Title));
        }
    }

    private HashSet<(string, Location?)> GeneratorErrors(CancellationToken cancellation) =>
    [
        .. compilation.GetSymbolsWithName("Define", SymbolFilter.Member, cancellation).OfType<IMethodSymbol>().Select(Bodies.Definition).Where(IsDefine)
            .SelectMany(define => Define(define, cancellation))
            .Where(found => found.Diagnostic.Severity == AssemblySeverity.Error)
            .Select(found => found.Key),
    ];

    private ChainFinding[] Define(IMethodSymbol method, CancellationToken cancellation) => defined.GetOrAdd(method, define =>
    {
        var diagnostics = new DiagnosticBag();
        var machine = define.ContainingType.FindAttribute(KnownAttributes.Program)!.Named("Machine") as string;
        if (DefineEvaluator.Evaluate(define, compilation, machine, diagnostics, cancellation) is not { } program)
        {
            return [];
        }

        var routines = DeclaredRoutines.Find(program.Image, new MemberReader([], isGenerated: true, cancellation).ReadAll(define.ContainingType));
        ProgramAnalyzer.Analyze(program with { Routines = routines }, diagnostics, cancellation);
        return [.. diagnostics.Sorted().Select(found => new ChainFinding(found, program))];
    });
}
