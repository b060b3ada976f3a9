using AsmDsl.Diagnostics;
using AsmDsl.Generator.Builders;
using AsmDsl.Linking;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Defines;

/// <summary>A <c>Define</c> method of the right shape.</summary>
/// <param name="symbol">The method.</param>
/// <param name="givenMachine">The id in its class's attribute, if there is one.</param>
internal sealed class DefineMethod(IMethodSymbol symbol, string? givenMachine)
{
    public const string Name = "Define";

    public IMethodSymbol Symbol => symbol;

    /// <summary>The id that was given, or else the one that the builder's constructor has as its default.</summary>
    public string? MachineId => givenMachine ?? (symbol.Parameters[0].Type as INamedTypeSymbol)?.InstanceConstructors
        .Select(constructor => constructor.Parameters is [{ HasExplicitDefaultValue: true } id] ? id.ExplicitDefaultValue as string : null)
        .FirstOrDefault(id => id is not null);

    /// <summary>Assembles the program that the method describes. Returns null, with an error, if the method cannot be followed.</summary>
    /// <param name="compilation">One without the generator's output, which the method is not allowed to depend on.</param>
    /// <param name="diagnostics">Takes the findings.</param>
    /// <param name="cancellation">Stops the work early.</param>
    public LinkedProgram? Evaluate(Compilation compilation, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        // Each compilation has symbols of its own.
        var syntax = symbol.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
        var method = (IMethodSymbol)compilation.GetSemanticModel(syntax.SyntaxTree).GetDeclaredSymbol(syntax, cancellation)!;
        return DefineEvaluator.Evaluate(method, compilation, givenMachine, diagnostics, cancellation);
    }
}
