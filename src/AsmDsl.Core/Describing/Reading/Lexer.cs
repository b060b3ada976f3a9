using System.Text;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>Cuts the text of a description into tokens.</summary>
internal static class Lexer
{
    private static readonly string[] Pairs = ["..", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||"];

    public static bool IsNamePart(char c) => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_' or '$';

    /// <summary>The first token of a span.</summary>
    public static Token First(SourceSpan span)
    {
        var rest = Trim(span);
        if (rest.Length == 0)
        {
            return new Token(TokenKind.End, string.Empty, rest);
        }

        var text = TextOf(rest);
        var first = text[rest.Start];
        if (first is '"' or '\'')
        {
            return Quoted(rest, first);
        }

        var end = rest.Start;
        while (end < rest.End && IsNamePart(text[end]))
        {
            end++;
        }

        if (end == rest.Start)
        {
            var isPair = rest.Length > 1 && Array.Exists(Pairs, pair => pair[0] == first && pair[1] == text[end + 1]);
            var symbol = rest with { Length = isPair ? 2 : 1 };
            return new Token(TokenKind.Symbol, symbol.Text, symbol);
        }

        var word = rest with { Length = end - rest.Start };
        return char.IsDigit(first)
            ? new Token(TokenKind.Number, word.Text, word, ValueOf(word))
            : new Token(TokenKind.Name, word.Text, word);
    }

    /// <summary>The value of a number in decimal, or after <c>0x</c>, <c>0o</c> or <c>0b</c>.</summary>
    public static ulong ValueOf(SourceSpan word)
    {
        var text = word.Text;
        var radix = text switch
        {
            ['0', 'x' or 'X', ..] => 16,
            ['0', 'o' or 'O', ..] => 8,
            ['0', 'b' or 'B', ..] => 2,
            _ => 10,
        };
        var digits = (radix == 10 ? text : text.Substring(2)).Replace("_", string.Empty);
        if (digits.Length == 0 || digits.Any(c => Literals.DigitValue(c) >= radix))
        {
            throw DescriptionException.Syntax(word, $"'{text}' is not a number; write one as 42, 0x2A, 0o52 or 0b101010");
        }

        ulong value = 0;
        foreach (var digit in digits.Select(c => (ulong)Literals.DigitValue(c)))
        {
            if (value > (ulong.MaxValue - digit) / (ulong)radix)
            {
                throw DescriptionException.Limit(word, "a number must fit 64 bits");
            }

            value = (value * (ulong)radix) + digit;
        }

        return value;
    }

    public static SourceSpan Trim(SourceSpan span)
    {
        var text = TextOf(span);
        var start = span.Start;
        var end = span.End;
        while (start < end && Scanner.IsBlank(text[start]))
        {
            start++;
        }

        while (end > start && Scanner.IsBlank(text[end - 1]))
        {
            end--;
        }

        return span with { Start = start, Length = end - start };
    }

    /// <summary>Where a marker first stands outside quotes. A quote that is not closed is an ordinary character, as in a summary.</summary>
    public static int? FindOutsideQuotes(SourceSpan span, string marker)
    {
        var text = TextOf(span);
        for (var i = span.Start; i + marker.Length <= span.End; i++)
        {
            if (string.CompareOrdinal(text, i, marker, 0, marker.Length) == 0)
            {
                return i;
            }

            if (text[i] == '"')
            {
                i = ClosingQuote(text, i, span.End) ?? i;
            }
            else if (text[i] == '\'' && i + 2 < span.End && text[i + 2] == '\'')
            {
                i += 2;
            }
        }

        return null;
    }

    private static string TextOf(SourceSpan span) => ((SourceText)span.Origin!).Text;

    private static int? ClosingQuote(string text, int opening, int end)
    {
        for (var i = opening + 1; i < end; i += text[i] == '\\' ? 2 : 1)
        {
            if (text[i] == text[opening])
            {
                return i;
            }
        }

        return null;
    }

    private static Token Quoted(SourceSpan rest, char quote)
    {
        var text = TextOf(rest);
        var closing = ClosingQuote(text, rest.Start, rest.End) ?? throw DescriptionException.Syntax(rest, $"this {quote} is not closed");
        var span = rest with { Length = closing + 1 - rest.Start };
        var value = new StringBuilder();
        for (var i = rest.Start + 1; i < closing; i++)
        {
            value.Append(text[i] == '\\' ? Escaped(span with { Start = i++, Length = 2 }) : text[i]);
        }

        if (quote == '"')
        {
            return new Token(TokenKind.Text, value.ToString(), span);
        }

        return value.Length == 1
            ? new Token(TokenKind.Number, span.Text, span, value[0])
            : throw DescriptionException.Syntax(span, "single quotes hold one character; put text in double quotes");
    }

    private static char Escaped(SourceSpan escape) => escape.Text[1] switch
    {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '0' => '\0',
        '\\' or '"' or '\'' => escape.Text[1],
        _ => throw DescriptionException.Syntax(escape, $"'{escape.Text}' is no escape; the escapes are \\n \\r \\t \\0 \\\\ \\\" and \\'"),
    };
}
