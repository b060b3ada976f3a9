namespace AsmDsl.Describing.Reading;

/// <summary>The kinds of token in a description.</summary>
internal enum TokenKind
{
    /// <summary>The end of the line or column.</summary>
    End,
    Name,
    Number,

    /// <summary>Text in double quotes.</summary>
    Text,

    /// <summary>An operator or a mark of punctuation.</summary>
    Symbol,
}
