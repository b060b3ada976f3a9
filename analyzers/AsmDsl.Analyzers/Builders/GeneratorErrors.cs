using AsmDsl.Generator;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Defines;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Analyzers.Builders;

/// <summary>
/// In a build, the generator reports the errors in the macros that a <c>Define</c> calls. This keeps them from repeating.
/// </summary>
internal static class GeneratorErrors
{
    public static IEnumerable<ChainFinding> RemoveFrom(
        IReadOnlyList<ChainFinding> findings, Compilation compilation, CancellationToken cancellation)
    {
        if (!RoslynHost.IsCompiler || !findings.Any(found => found.Diagnostic.Severity == AssemblySeverity.Error))
        {
            return findings;
        }

        var reported = compilation.GetSymbolsWithName(DefineMethod.Name, SymbolFilter.Member, cancellation)
            .Select(member => EvaluatedDefineOf(member.ContainingType, cancellation))
            .OfType<DefineMethod>()
            .SelectMany(define => DefinedProgram.Of(define, compilation, cancellation).Errors)
            .Select(error => (error.Rule.Id, Place: (FileLinePositionSpan?)error.Location.GetLineSpan()))
            .ToList();
        return findings.Where(found => !reported.Contains((found.Key.Id, found.Key.Location?.GetLineSpan())));
    }

    private static DefineMethod? EvaluatedDefineOf(INamedTypeSymbol type, CancellationToken cancellation) =>
        ClassReader.Read(type, cancellation) is { IsAssembledOnFirstUse: false } declaration
            ? DefinedClass.Of(type, declaration)?.Define
            : null;
}
