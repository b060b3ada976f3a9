using System.Runtime.CompilerServices;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>A position in source text. There are no tokens: a reader takes what it knows, and backtracks by setting it.</summary>
/// <remarks>
/// A reader that fails calls <see cref="Expect"/> or <see cref="Reject"/>, which report nothing, since another reader may succeed.
/// Only when the whole statement fails does <see cref="SyntaxErrors"/> turn the furthest failure into a diagnostic.
/// A search that fails is remembered wherever repeating it would make a long line or file slow to read.
/// </remarks>
internal sealed class Scanner(Dialect dialect, SourceText source)
{
    private const int Nowhere = int.MaxValue;

    private readonly CharacterClasses classes = dialect.Characters;

    /// <summary>The position after which a blank may end the operands, in dialects where one does.</summary>
    private int operandsStart = Nowhere;

    /// <summary>The first opening of a block comment that is known to have no close.</summary>
    private int unclosedComment = Nowhere;

    /// <summary>The last quote that had no close on its line, and the range that was searched.</summary>
    private (char Quote, int Start, int End) unclosedQuote;

    public Dialect Dialect { get; } = dialect;

    public SourceText Source { get; } = source;

    public string Text { get; } = source.Text;

    public int Position { get; set; }

    /// <summary>
    /// Where the expression in hand has an operator with no value after it. Reading that again at each level would take exponential time.
    /// </summary>
    public int DeadEnd { get; set; }

    /// <summary>Set only for the text of an <see cref="Expansion"/>.</summary>
    public Placeholders? Placeholders { get; init; }

    /// <summary>Names that the source has given to registers.</summary>
    public NameTable<RegisterExpr>? RegisterAliases { get; set; }

    /// <summary>The radix of plain numbers, where the source has chosen one in place of the dialect's.</summary>
    public int? Radix { get; set; }

    /// <summary>Is told of each block comment that is passed, perhaps more than once.</summary>
    public Action<SourceSpan>? OnBlockComment { get; init; }

    /// <summary>The furthest position at which reading this statement failed, and what would have done there.</summary>
    public (int Position, string? Expected) Failure { get; private set; }

    /// <summary>Something that was plainly meant as an operand but is malformed, which explains a failure better.</summary>
    public (Problem Problem, SourceSpan Span)? Malformed { get; private set; }

    /// <summary>Something in the statement that was read, but may not mean what it seems to. It is reported as a warning.</summary>
    public (Problem Problem, SourceSpan Span)? Warning { get; private set; }

    /// <summary>Set while no register can stand at the position, so that a name spelled like one is a symbol.</summary>
    public bool ReadsReservedNames { get; set; }

    /// <summary>Whether it would read as a new scanner does: the source has changed nothing, and the statement has not failed.</summary>
    public bool IsPristine
    {
        get
        {
            var hasDefaults = Radix is null && RegisterAliases is null or { IsEmpty: true };
            return hasDefaults && Failure.Expected is null && Malformed is null;
        }
    }

    /// <summary>The character at the position; a line feed at the end of the text.</summary>
    public char Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)Position < (uint)Text.Length ? Text[Position] : '\n';
    }

    /// <summary>Whether only blanks stand between the position and a comment, a separator or the end of the line.</summary>
    public bool AtEnd
    {
        get
        {
            if (!Is(CharacterClass.Skippable | CharacterClass.CommentStart))
            {
                return Is(CharacterClass.Terminator);
            }

            var start = Position;
            SkipAllBlanks();
            var atEnd = Is(CharacterClass.Terminator) || CommentMarkerLength() > 0;
            Position = start;
            return atEnd;
        }
    }

    /// <summary>Whether a block comment opens at the position, whether or not it closes.</summary>
    public bool AtBlockComment => Dialect.HasBlockComments && LooksAt("/*");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBlank(char c) => c is ' ' or '\t' || (c is < ' ' or > '~' && IsRareBlank(c));

    /// <summary>Gives both cases of an ASCII letter the same value. It is meant only for comparing with a letter.</summary>
    public static int FoldCase(char c) => c | 0x20;

    /// <summary>Whether the character at the position is of any of some classes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(CharacterClass wanted) => classes.Is(Current, wanted);

    public char Peek(int ahead) => Position + ahead < Text.Length ? Text[Position + ahead] : '\n';

    public SourceSpan SpanFrom(int start) =>
        Placeholders is null ? new SourceSpan(Source, start, Position - start) : Placeholders.SpanOf(Text, start, Position);

    /// <summary>Forgets the failures of the last statement.</summary>
    public void StartStatement()
    {
        Failure = default;
        Malformed = null;
        Warning = null;
        operandsStart = Nowhere;
    }

    /// <summary>Moves to the first operand. From here on, blanks may end the operands, if the dialect says so.</summary>
    public void StartOperands()
    {
        SkipAllBlanks();
        operandsStart = Dialect.BlanksEndOperands ? Position : Nowhere;
    }

    /// <summary>Skips the blanks that may stand between two tokens.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SkipBlanks()
    {
        if (Is(CharacterClass.Skippable) && (Position <= operandsStart || MayPassBlanks()))
        {
            PassBlanks();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SkipAllBlanks()
    {
        if (Is(CharacterClass.Skippable))
        {
            PassBlanks();
        }
    }

    /// <summary>The length of the marker of a comment that starts at the position and runs to the end of the line, or zero.</summary>
    public int CommentMarkerLength()
    {
        if (!Is(CharacterClass.CommentStart))
        {
            return 0;
        }

        foreach (var marker in Dialect.LineComments)
        {
            if (LooksAt(marker))
            {
                return marker.Length;
            }
        }

        return 0;
    }

    /// <summary>Whether the text at the position starts with exactly these characters.</summary>
    public bool LooksAt(string text)
    {
        var same = 0;
        while (same < text.Length && Position + same < Text.Length && Text[Position + same] == text[same])
        {
            same++;
        }

        return same == text.Length;
    }

    /// <summary>Takes a character, with the blanks before it, if it comes next.</summary>
    public bool Try(char c)
    {
        var start = Position;
        SkipBlanks();
        var isThere = Current == c;
        Position = isThere ? Position + 1 : start;
        return isThere;
    }

    /// <summary>Takes a comma. A dialect that needs none takes any number, or finds the blank that does for one.</summary>
    public bool TryComma()
    {
        if (!Dialect.CommasAreOptional)
        {
            return Try(',');
        }

        return SkipSpareCommas() || (IsBlank(Current) && !AtEnd) || Dialect.OperandStarts.IndexOf(Current) >= 0;
    }

    /// <summary>Passes commas where none is needed, if the dialect does not mind them. Says whether there were any.</summary>
    public bool SkipSpareCommas()
    {
        var found = false;
        while (Dialect.CommasAreOptional && Try(','))
        {
            SkipBlanks();
            found = true;
        }

        return found;
    }

    /// <summary>Takes fixed text in any letter case, with any blanks between its tokens. A word must end where it ends.</summary>
    public bool TryLiteral(string literal)
    {
        // By far the most common case.
        var isPlainComma = Current == ',' && literal is "," or ", ";
        if (isPlainComma && !Dialect.CommasAreOptional)
        {
            Position++;
            return true;
        }

        var start = Position;
        for (var i = 0; i < literal.Length; i++)
        {
            if (!TryLiteralCharacter(literal, i))
            {
                Position = start;
                return false;
            }
        }

        return true;
    }

    /// <summary>The length of the name at the position, or zero.</summary>
    public int NameLength() => LengthOfWord(CharacterClass.NameStart, CharacterClass.NamePart);

    public string? ReadName()
    {
        SkipBlanks();
        var length = NameLength();
        Position += length;
        return length == 0 ? null : Text.Substring(Position - length, length);
    }

    /// <summary>Takes the word that may be a mnemonic. It is empty if there is none.</summary>
    public SourceSpan ReadMnemonic()
    {
        SkipAllBlanks();
        var start = Position;
        Position += LengthOfWord(CharacterClass.MnemonicStart, CharacterClass.MnemonicPart);
        return new SourceSpan(Source, start, Position - start);
    }

    public Expr? ReadRegister(RegisterClass registers)
    {
        if (Placeholders?.At(Current) is { Operand: RegisterOperand passed } placeholder && passed.Class == registers)
        {
            Position++;
            return placeholder.Argument.Value;
        }

        var start = Position;
        var length = RegisterNameLength();
        if (length == 0)
        {
            return null;
        }

        var register = registers.Find(Text, start, length) ?? RegisterAliases?.Find(Text, start, length);
        if (register?.Class != registers)
        {
            return null;
        }

        Position += length;
        return register;
    }

    /// <summary>Takes the rest of the statement, passing over strings, and without the blanks around it.</summary>
    public SourceSpan ReadRest()
    {
        SkipAllBlanks();
        var start = Position;
        while (!AtEnd)
        {
            SkipAllBlanks();
            SkipItem();
        }

        return new SourceSpan(Source, start, Position - start);
    }

    /// <summary>Passes one character, or all of something in quotes that closes on this line.</summary>
    public void SkipItem()
    {
        var quote = Current;
        var isKnownUnclosed = quote == unclosedQuote.Quote && Position > unclosedQuote.Start && Position < unclosedQuote.End;
        if (quote is not ('"' or '\'') || isKnownUnclosed)
        {
            Position++;
            return;
        }

        var length = 1;
        while (Peek(length) != quote && !IsLineEnd(Peek(length)))
        {
            var isEscape = Peek(length) == '\\' && Dialect.StringsHaveEscapes && !IsLineEnd(Peek(length + 1));
            length += isEscape ? 2 : 1;
        }

        if (Peek(length) == quote)
        {
            Position += length + 1;
        }
        else
        {
            unclosedQuote = (quote, Position, Position + length);
            Position++;
        }
    }

    /// <summary>Notes what would have been right at the position.</summary>
    public void Expect(string what)
    {
        if (Position > Failure.Position || Failure.Expected is null)
        {
            Failure = (Position, what);
        }
    }

    /// <summary>Notes why the text from <paramref name="start"/> to the position cannot be read.</summary>
    public void Reject(int start, string message, Rule? rule = null) =>
        Malformed ??= (new Problem(rule ?? Rules.Syntax, message), new SourceSpan(Source, start, Math.Max(1, Position - start)));

    /// <summary>Notes why the text from <paramref name="start"/> to the position is misleading.</summary>
    public void Warn(int start, string message) => Warning ??= (new Problem(Rules.MisleadingSource, message), SpanFrom(start));

    private static bool IsRareBlank(char c) => c is '\f' or '\v' or '\u00A0' or '\u2007' or '\u202F' or '\u3000' or '\uFEFF';

    private static bool IsLineEnd(char c) => c is '\n' or '\r';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LengthOfWord(CharacterClass first, CharacterClass rest) =>
        Is(first) ? classes.Skip(Text, Position + 1, rest) - Position : 0;

    // A dot ends the name even where other names may hold one, because a suffix such as a size may follow it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RegisterNameLength()
    {
        var text = Text;
        var end = Is(CharacterClass.RegisterPrefix) ? Position + 1 : Position;
        while ((uint)end < (uint)text.Length && text[end] != '.' && classes.Is(text[end], CharacterClass.NamePart))
        {
            end++;
        }

        return end - Position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLiteralCharacter(string literal, int index)
    {
        var wanted = literal[index];
        switch (wanted)
        {
            case ' ':
            case ',' when TryComma():
                return true;
            case '(':
                SkipSpareCommas();
                break;
        }

        var isLetter = char.IsLetter(wanted);
        var continuesWord = isLetter && index > 0 && char.IsLetter(literal[index - 1]);
        if (!continuesWord)
        {
            SkipBlanks();
        }

        var matches = isLetter ? FoldCase(Current) == FoldCase(wanted) : Current == wanted;
        if (!matches && !IsOtherMarkFor(wanted))
        {
            return false;
        }

        var wordGoesOn = index + 1 < literal.Length && Literals.IsWordPart(literal[index + 1]);
        var endsWord = isLetter && !wordGoesOn;
        if (endsWord && Dialect.IsNamePart(Peek(1)))
        {
            return false;
        }

        Position++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOtherMarkFor(char wanted) =>
        Dialect.OtherMarks is { } marks && marks.TryGetValue(wanted, out var other) && Current == other;

    private void PassBlanks()
    {
        do
        {
            var text = Text;
            var end = Position;
            while ((uint)end < (uint)text.Length && IsBlank(text[end]))
            {
                end++;
            }

            Position = end;
        }
        while (Current == '/' && TrySkipBlockComment());
    }

    /// <summary>Where blanks end the operands: whether those at the position are one of the dialect's exceptions.</summary>
    private bool MayPassBlanks()
    {
        if (Dialect.AllowsBlanksAfter(Text[Position - 1]) || BlanksLeadTo(Dialect.BlanksMayPrecede))
        {
            return true;
        }

        return Dialect.BracketsMayHoldBlanks && IsInBrackets();
    }

    private bool IsInBrackets()
    {
        // Only so far into the operands, which keeps a line of any length quick to read.
        const int Furthest = 256;
        if (Position - operandsStart > Furthest)
        {
            return false;
        }

        var depth = 0;
        char? openQuote = null;
        for (var i = operandsStart; i < Position; i++)
        {
            switch (Text[i])
            {
                case var c when openQuote is not null:
                    openQuote = c == openQuote ? null : openQuote;
                    break;
                case '\'' or '"':
                    openQuote = Text[i];
                    break;
                case '(':
                    depth++;
                    break;
                case ')':
                    depth--;
                    break;
            }
        }

        return depth > 0;
    }

    private bool BlanksLeadTo(string characters)
    {
        var blanks = classes.Skip(Text, Position, CharacterClass.Skippable) - Position;
        return characters.IndexOf(Peek(blanks)) >= 0;
    }

    private bool TrySkipBlockComment()
    {
        if (!AtBlockComment || Position >= unclosedComment)
        {
            return false;
        }

        var end = Text.IndexOf("*/", Position + 2, StringComparison.Ordinal);
        if (end < 0)
        {
            unclosedComment = Position;
            return false;
        }

        OnBlockComment?.Invoke(new SourceSpan(Source, Position + 2, end - Position - 2));
        Position = end + 2;
        return true;
    }
}
