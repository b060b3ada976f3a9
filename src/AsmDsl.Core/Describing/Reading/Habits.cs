namespace AsmDsl.Describing.Reading;

/// <summary>The way out for what people write from habit in other languages.</summary>
internal static class Habits
{
    /// <summary>A clause to end a message with, or nothing.</summary>
    /// <param name="before">The token before the one that could not be read, if there is one.</param>
    /// <param name="found">The token that could not be read.</param>
    public static string Advise(Token? before, Token found) => (before?.Text, found.Text) switch
    {
        (_, "then" or "{" or "do") => "; write a condition as 'if c: statement', or end the line at the colon and indent what follows",
        (_, "and") => "; write '&&', or '&' for bits",
        (_, "or") => "; write '||', or '|' for bits",
        (_, "xor") => "; write '^'",
        (_, "#") => "; a comment starts with //",
        ("+" or "-" or "*" or "/" or "&" or "|" or "^" or "<<" or ">>", "=") or ("+", "+") => "; write it out, as in 'a = a + 1'",
        (">>", ">") => "; '>>' brings in zeros, and 'signed(x) >> n' keeps the sign",
        ("bits" or "bit" or "signed" or "unsigned" or "address" or "next" or "here" or "endian", _) when found.Kind == TokenKind.Name =>
            "; options have commas between them",
        ([.., >= '0' and <= '9'], "-") when before!.Kind == TokenKind.Name => "; write a range as r0..r7",
        _ => string.Empty,
    };
}
