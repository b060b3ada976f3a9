using System.Text.RegularExpressions;
using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Editing.Language;

/// <summary>Cuts a whole file into tokens by its dialect's rules, with the lines that the parser skipped or could not read.</summary>
/// <remarks>What the parser found out comes first: its symbols and comments are taken as they are.</remarks>
internal sealed partial class Lexer(IndexedFile file, HashSet<string> macros)
{
    private readonly Machine machine = file.Program.Machine;
    private readonly Dialect dialect = file.Program.Machine.Dialect;
    private readonly Scanner scanner = new(file.Program.Machine.Dialect, file.Text);
    private readonly string text = file.Text.Text;
    private int position;
    private int statementStart;
    private int lineEnd;
    private Token? mnemonic;
    private bool hasLabel;

    /// <summary>How many of m4's quotes are open, which an apostrophe closes.</summary>
    private int backQuotes;

    private Scanner Here
    {
        get
        {
            scanner.Position = position;
            return scanner;
        }
    }

    private bool IsFirst => mnemonic is null && !hasLabel;

    public void ReadAll()
    {
        StartStatement();
        while (position < text.Length)
        {
            if (text[position] is '\r' or '\n' || text[position] == dialect.StatementSeparator)
            {
                position++;
                StartStatement();
            }
            else if (!ReadComment() && !ReadToken())
            {
                position++;
            }
        }
    }

    /// <summary>The length of <c>@data int[COUNT]</c> is the one place where a comment names a symbol.</summary>
    [GeneratedRegex(@"^\W*@data\s+\w+\s*\[\s*([^\W\d]\w*)", RegexOptions.IgnoreCase)]
    private static partial Regex DataLength();

    private void StartStatement()
    {
        statementStart = position;
        lineEnd = position < lineEnd ? lineEnd : file.Text.EndOfLine(position);
        mnemonic = null;
        hasLabel = false;
    }

    private bool Add(int length, TokenKind kind)
    {
        var end = position + length;
        var hasColon = end < text.Length && text[end] == dialect.LabelMark;
        var mayBeLabel = kind is TokenKind.Word or TokenKind.Number && mnemonic is null;
        var isLabel = mayBeLabel && (hasColon || (dialect.HasBareLabels && position == statementStart));
        var token = new Token(file, position, length, kind) { Mnemonic = mnemonic, IsInLabelPlace = isLabel };
        file.Tokens.Add(token);
        hasLabel |= mayBeLabel;
        if (kind == TokenKind.Mnemonic)
        {
            mnemonic = token;
        }

        position = end;
        return true;
    }

    private bool ReadComment()
    {
        if (Here.AtBlockComment)
        {
            var close = text.IndexOf("*/", position + 2, StringComparison.Ordinal);
            Add((close < 0 ? text.Length : close + 2) - position, TokenKind.Comment);
            lineEnd = file.Text.EndOfLine(position);
            return true;
        }

        var isMarked = Here.CommentMarkerLength() > 0 || (mnemonic is null && dialect.WholeLineComments.Contains(text[position]));
        var isComment = isMarked ? !AtPreprocessorDefinition() : file.Comments.ContainsKey(position) || AtUnmarkedComment();
        if (!isComment || file.Bound.ContainsKey(position))
        {
            return false;
        }

        if (DataLength().Match(text[position..lineEnd]) is { Success: true, Groups: [_, var name] })
        {
            Add(name.Index, TokenKind.Comment);
            Add(name.Length, TokenKind.Word);
        }

        return position == lineEnd || Add(lineEnd - position, TokenKind.Comment);
    }

    /// <summary>To the assembler, a line such as <c>#define</c> is a comment.</summary>
    private bool AtPreprocessorDefinition() => position == statementStart
        && text[position] == '#'
        && machine.Manual.TextDefiners.Contains(text[(position + 1)..EndOfWord(position + 1)]);

    /// <summary>In a block, the parser has not said where the operands end.</summary>
    private bool AtUnmarkedComment()
    {
        if (!dialect.BlanksEndOperands || mnemonic is null || !Scanner.IsBlank(text[position - 1]) || Scanner.IsBlank(text[position]))
        {
            return false;
        }

        var operands = text.AsSpan(mnemonic.End, position - mnemonic.End).Trim();
        var hasEnded = operands.Length > 0 && !dialect.AllowsBlanksAfter(operands[^1]) && operands.Count('(') == operands.Count(')');
        var takesOperands = mnemonic.After != '.' && machine.Instructions.Find(mnemonic.Text) is not null;
        return hasEnded && takesOperands && !dialect.BlanksMayPrecede.Contains(text[position]) && file.IsInBlock(position);
    }

    private bool ReadToken()
    {
        if (file.Bound.TryGetValue(position, out var bound))
        {
            Add(bound.Length, TokenKind.Word);
            bound.Name.Add(file.Tokens[^1], bound.IsDefinition);
            return true;
        }

        return !Scanner.IsBlank(text[position]) && (ReadMnemonic() || ReadString() || ReadRegister() || ReadNumber() || ReadWord());
    }

    private bool ReadMnemonic()
    {
        var mayBeMnemonic = mnemonic is null || dialect.StatementsShareLines;
        if (!mayBeMnemonic || KnownMnemonic(Here) is not { } word || scanner.Current == dialect.LabelMark)
        {
            return false;
        }

        if (dialect.HasBareLabels && IsFirst)
        {
            var nextIsMnemonic = !scanner.AtEnd && KnownMnemonic(scanner) is not null;
            if (dialect.IsBareLabel(position == statementStart, isMnemonic: true, nextIsMnemonic))
            {
                return false;
            }
        }

        // A size may follow a macro's name.
        var suffix = word.LastIndexOf('.');
        return Add(suffix > 0 && macros.Contains(word[..suffix]) ? suffix : word.Length, TokenKind.Mnemonic);
    }

    private string? KnownMnemonic(Scanner reader)
    {
        var word = reader.ReadMnemonic();
        var isKnown = machine.Instructions.Find(word.Text) is not null
            || macros.Contains(word.Text)
            || dialect.FindTextDirective(word, text) is not null;
        return word.Length > 0 && isKnown ? word.Text : null;
    }

    private bool ReadString()
    {
        switch (text[position])
        {
            case '`':
                backQuotes++;
                return false;
            case '\'' when backQuotes > 0:
                backQuotes--;
                return false;
            case '"' or '\'':
                Here.SkipItem();
                return scanner.Position > position + 1 && Add(scanner.Position - position, TokenKind.String);
            default:
                return false;
        }
    }

    private bool ReadRegister()
    {
        var prefix = dialect.RegisterPrefixes.Contains(text[position]) ? 1 : 0;
        var length = EndOfWord(position + prefix) - position;
        var isLabel = IsFirst && prefix == 0;
        return length > prefix && !isLabel && RegisterNames.FindWritten(machine, text.Substring(position, length)) is not null
            && Add(length, TokenKind.Register);
    }

    private bool ReadNumber()
    {
        var isLabel = IsFirst && dialect.IsNameStart(text[position]);
        var isConstant = !isLabel && dialect.ReadConstant(Here) is NumberExpr or LargeNumberExpr && scanner.Position > position;
        if (isConstant && EndOfWord(scanner.Position) == scanner.Position && !file.Bound.ContainsKey(position + 1))
        {
            return Add(Math.Min(scanner.Position, lineEnd) - position, TokenKind.Number);
        }

        return char.IsAsciiDigit(text[position]) && Add(Math.Max(1, EndOfWord(position) - position), TokenKind.Number);
    }

    private bool ReadWord()
    {
        var length = Here.NameLength();
        if (length == 0)
        {
            return false;
        }

        // A letter before a quote says what kind of constant that is.
        var opensConstant = length == 1 && scanner.Peek(1) == '\'' && backQuotes == 0;
        return Add(length, opensConstant ? TokenKind.String : TokenKind.Word);
    }

    private int EndOfWord(int start)
    {
        while (start < lineEnd && (char.IsLetterOrDigit(text[start]) || text[start] == '_'))
        {
            start++;
        }

        return start;
    }
}
