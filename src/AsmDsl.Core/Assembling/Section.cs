using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>Cells that one module puts at consecutive addresses.</summary>
internal sealed class Section(string name, SectionKind kind, MemorySpace space, long? origin = null)
{
    public string Name { get; } = name;

    public SectionKind Kind { get; } = kind;

    public MemorySpace Space { get; } = space;

    /// <summary>The address that the source asked for, or null if the linker chooses.</summary>
    public long? Origin { get; } = origin;

    /// <summary>Its address, once it has one.</summary>
    public long? Address { get; set; } = origin;

    /// <summary>Where it was started, for messages about its placing.</summary>
    public SourceSpan Span { get; init; }

    /// <summary>Whether it is the room for one common symbol, which an object file leaves to the linker.</summary>
    public bool IsCommon { get; set; }

    public CellBuffer Cells { get; } = new(space);

    public long Alignment { get; set; } = 1;

    public long Length { get; private set; }

    /// <summary>The offset after the last cell that has, or will have, a value.</summary>
    public long Stored { get; set; }

    /// <summary>The offset at which the next statement goes.</summary>
    public long Position
    {
        get;
        set
        {
            field = value;
            Length = Math.Max(Length, value);
        }
    }
}
