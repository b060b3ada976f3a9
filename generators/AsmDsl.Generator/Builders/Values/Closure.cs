using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>A method, lambda or local function of the user's, with the variables that it can see.</summary>
internal sealed class Closure(IOperation body, Frame frame) : Function
{
    public IOperation Body { get; } = body;

    public Frame Frame { get; } = frame;
}
