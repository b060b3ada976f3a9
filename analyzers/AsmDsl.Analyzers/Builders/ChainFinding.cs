using AsmDsl.Generator.Builders;
using AsmDsl.Linking;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Analyzers.Builders;

/// <summary>A diagnostic about a program that was written with a builder.</summary>
internal sealed record ChainFinding(AssemblyDiagnostic Diagnostic, LinkedProgram Program)
{
    public InvocationSite? Site => Diagnostic.Span.Origin as InvocationSite;

    /// <summary>The rule and token, which are the same however often and from wherever the call is made.</summary>
    public (string Id, Location? Location) Key { get; } = (Diagnostic.Id, CSharpSite.LocationOf(Diagnostic.Span));
}
