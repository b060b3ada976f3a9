using AsmDsl.Building;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

// The interpreter's values are numbers, strings and AsmDsl's own objects as they are, tuples as object arrays, and these.

/// <summary>A value that cannot be worked out.</summary>
internal sealed class Unknown
{
    public static readonly Unknown Value = new();
}

/// <summary>A local, a parameter or an element of an array.</summary>
internal sealed class Variable(object? value)
{
    public object? Value
    {
        get => IsLost ? Unknown.Value : field;
        set;
    } = value;

    /// <summary>Whether code that cannot be followed may change it at any time.</summary>
    public bool IsLost { get; set; }
}

/// <summary>An array, span or list.</summary>
internal sealed class Sequence(IEnumerable<object?> items)
{
    public Variable[] Items { get; } = [.. items.Select(item => new Variable(item))];

    /// <summary>Whether code that cannot be followed has it, and so may have changed its items or their number.</summary>
    public bool IsLost { get; set; }
}

/// <summary>A method, lambda or local function, with the variables that it can see.</summary>
internal sealed record Closure(IMethodSymbol Method, IOperation Body, Dictionary<ISymbol, Variable> Variables);

/// <summary>What is known about one builder.</summary>
/// <param name="builder">The real builder, to which the calls that can be followed are made.</param>
/// <param name="doubt">The number of unknown conditions under which it came to be. Calls under more are left out.</param>
internal sealed class TrackedBuilder(ProgramBuilder builder, int doubt)
{
    public ProgramBuilder Builder { get; } = builder;

    public Recording Recording => Builder.Recording;

    public int Doubt { get; } = doubt;

    /// <summary>Whether it may be for any machine of its family.</summary>
    public bool HasUnknownMachine { get; init; }

    /// <summary>Whether code that cannot be followed has it, and so may add to it between any two C# statements.</summary>
    public bool HasEscaped { get; set; }

    /// <summary>The number of calls that had been made each time that it was built.</summary>
    public SortedSet<int> Builds { get; } = [];
}

/// <summary>Ends the evaluation of a method that must be followed to its end.</summary>
internal sealed class EvaluationException(Diagnostics.Rule rule, SyntaxNode syntax, string message) : Exception(message)
{
    public Diagnostics.Rule Rule { get; } = rule;

    public SyntaxNode Syntax { get; } = syntax;
}
