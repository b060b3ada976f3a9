namespace AsmDsl.Parsing;

/// <summary>What a character may be in a dialect.</summary>
[Flags]
internal enum CharacterClass : ushort
{
    None = 0,
    NameStart = 1,
    NamePart = 2,
    MnemonicStart = 4,
    MnemonicPart = 8,
    CommentStart = 16,
    OperatorStart = 32,

    /// <summary>Ends a line, or separates statements.</summary>
    Terminator = 64,

    /// <summary>A blank, or what may open a block comment.</summary>
    Skippable = 128,

    /// <summary>One of <see cref="Dialect.RegisterPrefixes"/>.</summary>
    RegisterPrefix = 256,
}
