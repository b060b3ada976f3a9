using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>Cells whose value waits for addresses or for other modules.</summary>
/// <remarks>
/// Layout has set the cells aside already, so a fixup never changes a length. The linker applies each fixup once, after every
/// section has its address, in the order in which they were added.
/// </remarks>
internal abstract class Fixup(Section section, long offset, SourceSpan span)
{
    public Section Section { get; } = section;

    public long Offset { get; } = offset;

    /// <summary>The statement or record that it comes from.</summary>
    public SourceSpan Span { get; } = span;

    /// <summary>The fields that hold more than plain numbers, from which an object file's relocations are made.</summary>
    public abstract IEnumerable<(Operand Operand, Argument Argument)> Fields { get; }

    /// <summary>Writes the cells, now that the sections are placed. Returns false if some value was missing or did not fit.</summary>
    public abstract bool Apply(Encoder encoder);
}
