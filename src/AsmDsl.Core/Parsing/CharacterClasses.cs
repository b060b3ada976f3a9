using System.Runtime.CompilerServices;

namespace AsmDsl.Parsing;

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
    public bool Is(char c, CharacterClass wanted)
    {
        var table = ascii;
        var classes = c < table.Length ? table[c] : Classify(c);
        return (classes & wanted) != 0;
    }

    /// <summary>The offset of the first character from <paramref name="start"/> that is not of a class.</summary>
    public int Skip(string text, int start, CharacterClass wanted)
    {
        while ((uint)start < (uint)text.Length && Is(text[start], wanted))
        {
            start++;
        }

        return start;
    }

    private static CharacterClass If(bool holds, CharacterClass found) => holds ? found : CharacterClass.None;

    private CharacterClass Classify(char c)
    {
        var mayOpenBlockComment = c == '/' && dialect.HasBlockComments;
        var found = If(dialect.IsNameStart(c), CharacterClass.NameStart)
            | If(dialect.IsNamePart(c), CharacterClass.NamePart)
            | If(dialect.IsMnemonicPart(c, isFirst: true), CharacterClass.MnemonicStart)
            | If(dialect.IsMnemonicPart(c, isFirst: false), CharacterClass.MnemonicPart)
            | If(c is '\n' or '\r' || c == dialect.StatementSeparator, CharacterClass.Terminator)
            | If(Scanner.IsBlank(c) || mayOpenBlockComment, CharacterClass.Skippable)
            | If(dialect.RegisterPrefixes.IndexOf(c) >= 0, CharacterClass.RegisterPrefix);
        foreach (var marker in dialect.LineComments)
        {
            found |= If(marker[0] == c, CharacterClass.CommentStart);
        }

        foreach (var op in dialect.Operators)
        {
            found |= If(op.Text[0] == c, CharacterClass.OperatorStart);
        }

        return found;
    }
}
