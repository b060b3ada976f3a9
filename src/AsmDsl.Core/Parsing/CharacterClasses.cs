using System.Runtime.CompilerServices;

namespace AsmDsl.Parsing;

/// <summary>What a character may be in a dialect.</summary>
[Flags]
internal enum CharacterClass : byte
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
}

/// <summary>A dialect's answers about ASCII, asked once, because the scanner needs them for every character that it reads.</summary>
internal sealed class CharacterClasses
{
    private readonly Dialect dialect;
    private readonly CharacterClass[] ascii = new CharacterClass[128];

    public CharacterClasses(Dialect dialect)
    {
        this.dialect = dialect;
        for (var c = '\0'; c < ascii.Length; c++)
        {
            ascii[c] = Classify(c);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(char c, CharacterClass wanted) => ((ascii is var known && c < known.Length ? known[c] : Classify(c)) & wanted) != 0;

    /// <summary>The offset of the first character from <paramref name="start"/> that is not of a class.</summary>
    public int Skip(string text, int start, CharacterClass wanted)
    {
        while ((uint)start < (uint)text.Length && Is(text[start], wanted))
        {
            start++;
        }

        return start;
    }

    private CharacterClass Classify(char c)
    {
        var found = (dialect.IsNameStart(c) ? CharacterClass.NameStart : 0)
            | (dialect.IsNamePart(c) ? CharacterClass.NamePart : 0)
            | (dialect.IsMnemonicPart(c, isFirst: true) ? CharacterClass.MnemonicStart : 0)
            | (dialect.IsMnemonicPart(c, isFirst: false) ? CharacterClass.MnemonicPart : 0)
            | (c is '\n' or '\r' || c == dialect.StatementSeparator ? CharacterClass.Terminator : 0)
            | (Scanner.IsBlank(c) || (c == '/' && dialect.HasBlockComments) ? CharacterClass.Skippable : 0);
        foreach (var marker in dialect.LineComments)
        {
            found |= marker[0] == c ? CharacterClass.CommentStart : 0;
        }

        foreach (var op in dialect.Operators)
        {
            found |= op.Text[0] == c ? CharacterClass.OperatorStart : 0;
        }

        return found;
    }
}
