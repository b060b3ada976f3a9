using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>An expression or statement of a meaning, as it is written. <see cref="NodeKind"/> says what its token and parts are.</summary>
internal sealed record Node(NodeKind Kind, Token Token, SourceSpan Span, params Node[] Parts)
{
    public bool IsStatement => Kind >= NodeKind.Block;

    public override string ToString() => Span.Text;
}
