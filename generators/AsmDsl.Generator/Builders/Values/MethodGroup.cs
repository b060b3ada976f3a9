using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>A delegate to a method that is not the user's, as in <c>Select(Math.Abs)</c>.</summary>
internal sealed class MethodGroup(IMethodSymbol method, object? receiver) : Function
{
    public IMethodSymbol Method { get; } = method;

    public object? Receiver { get; } = receiver;
}
