using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>One word of a description.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Text">Its characters; for text in quotes, what is between them, with escapes applied.</param>
/// <param name="Span">Where it is.</param>
/// <param name="Value">The value of a number.</param>
internal sealed record Token(TokenKind Kind, string Text, SourceSpan Span, ulong Value = 0)
{
    /// <summary>Whether it is this name or symbol.</summary>
    public bool Is(string text) => Kind is TokenKind.Name or TokenKind.Symbol && Text == text;
}
