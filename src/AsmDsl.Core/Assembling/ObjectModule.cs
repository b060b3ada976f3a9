using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>A separately assembled part of a program, from source or an object file. Linking fills it in, so it is linked once.</summary>
internal sealed class ObjectModule(SymbolTable symbols)
{
    /// <summary>The name that the source gave it, on machines that have such a thing.</summary>
    public string? Name { get; set; }

    /// <summary>The file that it was assembled from; null for a builder or an object file.</summary>
    public SourceText? Source { get; set; }

    /// <summary>The object file that it was read from, if that is text.</summary>
    public SourceText? Records { get; set; }

    /// <summary>Whether it is the machine's own library, which analysis and listings pass over.</summary>
    public bool IsLibrary { get; set; }

    /// <summary>Whether some statement's length is a guess, after an error or in C# that analysis cannot follow.</summary>
    public bool IsIncomplete { get; set; }

    /// <summary>Whether whole stretches of source went unread, so that a symbol may only seem undefined.</summary>
    public bool IsCutShort { get; set; }

    /// <summary>Whether its own sections, all in one space, may overlap. What comes later in the file then wins.</summary>
    public bool AllowsOverlays { get; set; }

    public SymbolTable Symbols { get; } = symbols;

    public List<Section> Sections { get; } = [];

    public List<Fixup> Fixups { get; } = [];

    /// <summary>What each statement took, in the order of the source.</summary>
    public PlacementList Placements { get; } = [];

    /// <summary>The statements in which some operand had no usable value, and was encoded as zero.</summary>
    public HashSet<SourceSpan> Faulty => field ??= [];

    /// <summary>The text of each comment, without its marker, in the order of the source.</summary>
    public List<SourceSpan> Comments { get; } = [];

    /// <summary>Where the source says that execution starts.</summary>
    public Argument? Entry { get; set; }

    /// <summary>Whether its entry wins over those of the other modules.</summary>
    public bool IsMain { get; set; }

    /// <summary>Where the source asks that the linked program be loaded.</summary>
    public long? LoadAddress { get; set; }

    /// <summary>The directive after which its source went unread, if there is one.</summary>
    public SourceSpan? End { get; set; }

    /// <summary>Whether it is being linked only to be written as an object file, so that a later link may move it.</summary>
    public bool MayMove { get; set; }

    /// <summary>Notes that some of the source went unread, which also makes lengths unreliable.</summary>
    public void MarkCutShort()
    {
        IsIncomplete = true;
        IsCutShort = true;
    }
}
