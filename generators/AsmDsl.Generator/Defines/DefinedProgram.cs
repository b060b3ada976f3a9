using AsmDsl.Diagnostics;
using AsmDsl.Generator.Builders;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Reporting;
using AsmDsl.Machines;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Defines;

/// <summary>
/// What a class needs of the program that its <c>Define</c> builds. It holds no syntax, so it can outlive its compilation.
/// </summary>
/// <param name="Labels">Null if the method cannot be followed.</param>
/// <param name="Image">The stored image; null after errors.</param>
/// <param name="Errors">What stops an image.</param>
internal sealed record DefinedProgram(ProgramLabels? Labels, byte[]? Image, IReadOnlyList<Finding> Errors)
{
    private static readonly DefineCache<DefinedProgram> Cache = new();

    public static DefinedProgram Of(DefineMethod define, Compilation compilation, CancellationToken cancellation) =>
        Cache.GetOrCompute(
            define, compilation, () => Evaluate(define, GeneratedCode.RemoveProgramsFrom(compilation), cancellation), cancellation);

    private static DefinedProgram Evaluate(DefineMethod define, Compilation compilation, CancellationToken cancellation)
    {
        var diagnostics = new DiagnosticBag();
        var program = define.Evaluate(compilation, diagnostics, cancellation);
        var errors = diagnostics.Sorted().Where(found => found.Severity == AssemblySeverity.Error).Select(ToFinding).ToList();
        if (program is null)
        {
            return new DefinedProgram(null, null, errors);
        }

        var pathMap = compilation.Options.SourceReferenceResolver;
        var image = errors.Count > 0 ? null : UserMachines.WriteImage(program.Image, path => pathMap?.NormalizePath(path, null) ?? path);
        return new DefinedProgram(ProgramLabels.Of(program).Detach(), image, errors);

        Finding ToFinding(AssemblyDiagnostic found) =>
            new(found.Rule, Finding.Detach(CSharpSite.LocationOf(found.Span) ?? define.Symbol.Locations[0]), found.Message);
    }
}
