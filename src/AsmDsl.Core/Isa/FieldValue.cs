using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>A value on its way into a field.</summary>
/// <param name="Number">The value.</param>
/// <param name="Source">The bound expression that gave it.</param>
/// <param name="Mnemonic">The instruction or directive that the user wrote.</param>
/// <param name="Site">Where the field stands.</param>
internal readonly record struct FieldValue(long Number, Expr Source, string Mnemonic, FieldSite Site)
{
    /// <summary>Where the user wrote it.</summary>
    public SourceSpan Span { get; init; }

    /// <summary>The section that the field is being written to, if that is known.</summary>
    public Section? Section { get; init; }
}
