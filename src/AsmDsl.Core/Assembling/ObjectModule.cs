using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>A separately assembled part of a program, from source or from an object file. Linking fills it in, so it is linked once.</summary>
internal sealed class ObjectModule(SymbolTable symbols)
{
    /// <summary>The name that the source gave it, on machines that have such a thing.</summary>
    public string? Name { get; set; }

    /// <summary>The file that it was assembled from; null for a builder or an object file.</summary>
    public SourceText? Source { get; set; }

    /// <summary>Whether it is the machine's own library, which analysis and listings pass over.</summary>
    public bool IsLibrary { get; set; }

    /// <summary>Whether some statement's length is a guess, after an error or in C# that analysis cannot follow.</summary>
    public bool IsIncomplete { get; set; }

    /// <summary>Whether whole stretches of source went unread, so that a symbol may only seem undefined.</summary>
    public bool IsCutShort { get; set; }

    public SymbolTable Symbols { get; } = symbols;

    public List<Section> Sections { get; } = [];

    public List<Fixup> Fixups { get; } = [];

    /// <summary>What each statement took, in the order of the source.</summary>
    public PlacementList Placements { get; } = [];

    /// <summary>The statements in which some operand had no usable value, and was encoded as zero.</summary>
    public HashSet<SourceSpan> Faulty => field ??= [];

    /// <summary>The text of each comment, without its marker, in the order of the source.</summary>
    public StructList<SourceSpan> Comments { get; } = [];

    /// <summary>Where the source says that execution starts.</summary>
    public Argument? Entry { get; set; }

    /// <summary>Whether its entry wins over those of the other modules.</summary>
    public bool IsMain { get; set; }

    /// <summary>Where the source asks that the linked program be loaded.</summary>
    public long? LoadAddress { get; set; }
}

/// <summary>The cells that one statement took.</summary>
/// <param name="Section">The section that they are in.</param>
/// <param name="Offset">Their place in it.</param>
/// <param name="Length">Their number.</param>
/// <param name="Kind">What they hold.</param>
/// <param name="Form">The form that the user wrote, which may stand for several instructions.</param>
/// <param name="Span">The statement's mnemonic.</param>
/// <param name="IsDeliberate">Whether the source has asked for silence about its being in a delay slot.</param>
internal readonly record struct Placement(Section Section, long Offset, long Length, ContentKind Kind, Form? Form, SourceSpan Span, bool IsDeliberate = false)
{
    /// <summary>The arguments of <see cref="Form"/>, as the user wrote them.</summary>
    public Argument[]? Arguments { get; init; }

    public long Address => Section.Address.GetValueOrDefault() + Offset;
}
