using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>The cells that one statement took.</summary>
/// <param name="Section">The section that they are in.</param>
/// <param name="Offset">Their place in it.</param>
/// <param name="Length">Their number.</param>
/// <param name="Kind">What they hold.</param>
/// <param name="Form">The form that the user wrote, which may stand for several instructions.</param>
/// <param name="Span">The statement's mnemonic.</param>
/// <param name="IsDeliberate">Whether the source has asked for silence about its being in a delay slot.</param>
internal readonly record struct Placement(
    Section Section, long Offset, long Length, ContentKind Kind, Form? Form, SourceSpan Span, bool IsDeliberate = false)
{
    /// <summary>The arguments of <see cref="Form"/>, as the user wrote them.</summary>
    public Argument[]? Arguments { get; init; }

    public long Address => Section.Address.GetValueOrDefault() + Offset;
}
