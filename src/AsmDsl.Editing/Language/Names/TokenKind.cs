namespace AsmDsl.Editing.Language;

internal enum TokenKind
{
    Comment,
    String,
    Number,

    /// <summary>The word that says what its statement is: an instruction, a directive or a macro's name.</summary>
    Mnemonic,
    Register,

    /// <summary>Any other word, which may be a name.</summary>
    Word,
}
