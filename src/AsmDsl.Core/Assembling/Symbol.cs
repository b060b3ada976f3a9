using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>A label or named value in one module.</summary>
internal sealed class Symbol(string name)
{
    public string Name { get; } = name;

    /// <summary>The bound value, or null while the symbol is undefined.</summary>
    public Expr? Value { get; set; }

    /// <summary>Where it is defined.</summary>
    public SourceSpan Span { get; set; }

    /// <summary>How many definitions its module had made before this one.</summary>
    public int Order { get; set; }

    public Visibility Visibility { get; set; }

    /// <summary>Where it was exported or imported.</summary>
    public SourceSpan Declaration { get; set; }

    /// <summary>Whether it may be given another value further on.</summary>
    public bool IsVariable { get; set; }

    /// <summary>Whether an expression in its own module has named it.</summary>
    public bool IsUsed { get; set; }

    /// <summary>Whether the assembler made it up, so that images and listings leave it out.</summary>
    public bool IsAnonymous { get; init; }

    /// <summary>Of weak definitions, the one with the greatest size wins.</summary>
    public long Size { get; set; }

    /// <summary>The definition in another module that the linker found for it.</summary>
    public Symbol? Definition { get; set; }

    /// <summary>The symbol whose value counts: its <see cref="Definition"/>, or else itself.</summary>
    public Symbol Resolved => Definition ?? this;

    /// <summary>Marks the walk that last came by, so that each walk does its work once.</summary>
    public int Visit { get; set; }

    /// <summary>Whether a walk is inside its value now.</summary>
    public bool IsBeingEvaluated { get; set; }

    /// <summary>What the walk in <see cref="Visit"/> found.</summary>
    public long? Evaluated { get; set; }
}
