using System.Runtime.CompilerServices;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>A position in source text. There are no tokens: each reader takes what it recognises, and backtracks by setting the position.</summary>
internal sealed class Scanner(Dialect dialect, SourceText source)
{
    private readonly CharacterClasses classes = dialect.Characters;
    private int operandsStart = int.MaxValue;
    private int unclosedFrom = int.MaxValue;
    private (char Quote, int Start, int End) unclosed;

    public Dialect Dialect { get; } = dialect;

    public SourceText Source { get; } = source;

    public string Text { get; } = source.Text;

    public int Position { get; set; }

    /// <summary>Where the expression in hand has an operator with no value after it. Reading that again at each level would take exponential time.</summary>
    public int DeadEnd { get; set; }

    /// <summary>Set only for the text of an <see cref="Expansion"/>.</summary>
    public Placeholders? Placeholders { get; init; }

    /// <summary>Names that the source has given to registers.</summary>
    public NameTable<RegisterExpr>? RegisterAliases { get; set; }

    /// <summary>Is told of each block comment that is passed, perhaps more than once.</summary>
    public Action<SourceSpan>? OnBlockComment { get; init; }

    /// <summary>The furthest position at which reading this statement failed, and what would have done there.</summary>
    public (int Position, string? Expected) Failure { get; private set; }

    /// <summary>Something that was plainly meant as an operand but is malformed, which explains a failure better.</summary>
    public (Problem Problem, SourceSpan Span)? Malformed { get; private set; }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBlank(char c) => c is ' ' or '\t' || (c is < ' ' or > '~' && c is '\f' or '\v' or '\u00A0' or '\u2007' or '\u202F' or '\u3000' or '\uFEFF');

    /// <summary>Whether the character at the position is of any of some classes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(CharacterClass wanted) => classes.Is(Current, wanted);

    public char Peek(int ahead) => Position + ahead < Text.Length ? Text[Position + ahead] : '\n';

    public SourceSpan SpanFrom(int start) => Placeholders?.SpanOf(Text, start, Position) ?? new SourceSpan(Source, start, Position - start);

    /// <summary>Forgets the failures of the last statement.</summary>
    public void StartStatement() => (Failure, Malformed, operandsStart) = (default, null, int.MaxValue);

    /// <summary>Moves to the first operand. From here on, blanks may end the operands, if the dialect says so.</summary>
    public void StartOperands()
    {
        SkipAllBlanks();
        operandsStart = Dialect.BlanksEndOperands ? Position : int.MaxValue;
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
        var markers = Dialect.LineComments;
        for (var i = 0; Is(CharacterClass.CommentStart) && i < markers.Length; i++)
        {
            if (LooksAt(markers[i]))
            {
                return markers[i].Length;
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

    public bool Try(char c)
    {
        var start = Position;
        SkipBlanks();
        Position = Current == c ? Position + 1 : start;
        return Position != start;
    }

    /// <summary>Takes a comma. A dialect that needs none takes any number, or finds the blank that does for one.</summary>
    public bool TryComma() => Dialect.CommasAreOptional ? SkipSpareCommas() || (IsBlank(Current) && !AtEnd) : Try(',');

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
        if (Current == ',' && literal is "," or ", " && !Dialect.CommasAreOptional)
        {
            Position++;
            return true;
        }

        var start = Position;
        for (var i = 0; i < literal.Length; i++)
        {
            var wanted = literal[i];
            if (wanted == ' ' || (wanted == ',' && TryComma()))
            {
                continue;
            }

            if (wanted == '(')
            {
                SkipSpareCommas();
            }

            var isLetter = char.IsLetter(wanted);
            if (!isLetter || i == 0 || !char.IsLetter(literal[i - 1]))
            {
                SkipBlanks();
            }

            var endsWord = isLetter && (i + 1 == literal.Length || !char.IsLetterOrDigit(literal[i + 1]));
            if ((Current != wanted && (!isLetter || (Current | 0x20) != (wanted | 0x20))) || (endsWord && Dialect.IsNamePart(Peek(1))))
            {
                Position = start;
                return false;
            }

            Position++;
        }

        return true;
    }

    /// <summary>The length of the name at the position, or zero.</summary>
    public int NameLength() => Is(CharacterClass.NameStart) ? classes.Skip(Text, Position + 1, CharacterClass.NamePart) - Position : 0;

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
        Position = Is(CharacterClass.MnemonicStart) ? classes.Skip(Text, start + 1, CharacterClass.MnemonicPart) : start;
        return new SourceSpan(Source, start, Position - start);
    }

    public Expr? ReadRegister(RegisterClass registers)
    {
        if (Placeholders?.At(Current) is { Operand: RegisterOperand passed } placeholder && passed.Class == registers)
        {
            Position++;
            return placeholder.Argument.Value;
        }

        var (text, start) = (Text, Position);
        var end = Current is '%' or '$' ? start + 1 : start;
        while ((uint)end < (uint)text.Length && text[end] != '.' && classes.Is(text[end], CharacterClass.NamePart))
        {
            end++;
        }

        var register = end == start ? null : registers.Find(text, start, end - start) ?? RegisterAliases?.Find(text, start, end - start);
        if (register?.Class != registers)
        {
            return null;
        }

        Position = end;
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
        var (quote, length) = (Current, 1);
        if (quote is not ('"' or '\'') || (quote == unclosed.Quote && Position > unclosed.Start && Position < unclosed.End))
        {
            Position++;
            return;
        }

        while (Peek(length) is var c && c != quote && c is not ('\n' or '\r'))
        {
            length += c == '\\' && Dialect.StringsHaveEscapes && Peek(length + 1) is not ('\n' or '\r') ? 2 : 1;
        }

        // Remembered, so that the escaped quotes after an opening with no close do not each search the whole line.
        unclosed = Peek(length) == quote ? unclosed : (quote, Position, Position + length);
        Position += Peek(length) == quote ? length + 1 : 1;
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

    private void PassBlanks()
    {
        do
        {
            var (text, end) = (Text, Position);
            while ((uint)end < (uint)text.Length && IsBlank(text[end]))
            {
                end++;
            }

            Position = end;
        }
        while (Current == '/' && TrySkipBlockComment());
    }

    private bool MayPassBlanks() =>
        Dialect.AllowsBlanksAfter(Text[Position - 1]) || BlanksLeadTo(Dialect.BlanksMayPrecede) || (Dialect.BracketsMayHoldBlanks && IsInBrackets());

    // Only so far into the operands, which keeps a line of any length quick to read.
    private bool IsInBrackets()
    {
        const int Furthest = 256;
        var (depth, quote) = (0, '\0');
        for (var i = operandsStart; i < Position && Position - operandsStart <= Furthest; i++)
        {
            quote = quote == '\0' ? Text[i] is '\'' or '"' ? Text[i] : quote : Text[i] == quote ? '\0' : quote;
            depth += quote != '\0' ? 0 : Text[i] switch { '(' => 1, ')' => -1, _ => 0 };
        }

        return depth > 0;
    }

    private bool BlanksLeadTo(string characters) => characters.IndexOf(Peek(Dialect.Characters.Skip(Text, Position, CharacterClass.Skippable) - Position)) >= 0;

    private bool TrySkipBlockComment()
    {
        var end = Dialect.HasBlockComments && Peek(1) == '*' && Position < unclosedFrom ? Text.IndexOf("*/", Position + 2, StringComparison.Ordinal) : -2;
        if (end < 0)
        {
            // Remembered, so that many openings without a close do not each search the whole text.
            unclosedFrom = end == -1 ? Position : unclosedFrom;
            return false;
        }

        OnBlockComment?.Invoke(new SourceSpan(Source, Position + 2, end - Position - 2));
        Position = end + 2;
        return true;
    }
}
