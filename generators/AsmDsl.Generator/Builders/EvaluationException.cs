using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>Ends the evaluation of a method that must be followed to its end.</summary>
internal sealed class EvaluationException(Rule rule, SyntaxNode syntax, string message) : Exception(message)
{
    public Rule Rule { get; } = rule;

    public SyntaxNode Syntax { get; } = syntax;
}
