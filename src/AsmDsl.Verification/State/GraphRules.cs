namespace AsmDsl.Verification.State;

/// <summary>How far an <see cref="ObjectGraph"/> reaches.</summary>
internal sealed record GraphRules
{
    public static GraphRules Everything { get; } = new();

    /// <summary>The code that will use the objects. It is told of each, and only the fields that it touches are followed.</summary>
    public CodeScanner? Code { get; init; }

    /// <summary>Gives what copies are to have in place of an object, which is then not looked into; or null for the usual.</summary>
    public Func<object, object?>? Replace { get; init; }

    /// <summary>The kind of machine, for a graph that starts at an environment rather than at its processor.</summary>
    public Machine? Machine { get; init; }
}
