using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>Takes the tokens of a line or column in order. Missing what is required is a <see cref="DescriptionException"/>.</summary>
internal sealed class TokenReader(SourceSpan span)
{
    private int position = span.Start;
    private Token? current;
    private Token? previous;

    public Token Current => current ??= Lexer.First(Rest);

    /// <summary>The token after <see cref="Current"/>.</summary>
    public Token Following => Lexer.First(From(Current.Span.End));

    public bool AtEnd => Rest.Length == 0;

    /// <summary>The text that has not been taken.</summary>
    public SourceSpan Rest => Lexer.Trim(From(position));

    /// <summary>The text from the start of an earlier token to the end of the last that was taken.</summary>
    public SourceSpan Since(SourceSpan first) => first with { Length = Math.Max(0, position - first.Start) };

    public Token Take()
    {
        var token = Current;
        MoveTo(token.Span.End);
        previous = token;
        return token;
    }

    /// <summary>Takes the characters up to the next blank, whatever they are, such as an id with dashes.</summary>
    public SourceSpan TakeWord()
    {
        var rest = Rest;
        var word = rest with { Length = rest.Text.TakeWhile(c => !Scanner.IsBlank(c)).Count() };
        MoveTo(word.End);
        return word;
    }

    /// <summary>Takes a name or symbol if it comes next.</summary>
    public bool Try(string text)
    {
        var isThere = Current.Is(text);
        if (isThere)
        {
            Take();
        }

        return isThere;
    }

    public Token Expect(string text) => Current.Is(text) ? Take() : throw Unexpected($"'{text}'");

    /// <summary>Takes whichever of some names comes next.</summary>
    public string OneOf(params string[] words)
    {
        if (Array.Exists(words, Current.Is))
        {
            return Take().Text;
        }

        var quoted = Array.ConvertAll(words, word => $"'{word}'");
        var choices = words.Length == 1 ? quoted[0] : $"{string.Join(", ", quoted.Take(words.Length - 1))} or {quoted[words.Length - 1]}";
        throw Unexpected(choices, Current.Kind == TokenKind.Name ? Spelling.Suggest(Current.Text, words) : string.Empty);
    }

    public Token Name(string what) => Current.Kind == TokenKind.Name ? Take() : throw Unexpected(what);

    /// <summary>Takes text in quotes.</summary>
    public Token Text(string what) => Current.Kind == TokenKind.Text ? Take() : throw Unexpected($"{what} in double quotes");

    /// <summary>Takes a number, which may have a minus sign. <paramref name="what"/> is a noun with its article.</summary>
    public long Number(string what, long minimum, long maximum)
    {
        var first = Current.Span;
        var isNegative = Try("-");
        var magnitude = Current.Kind == TokenKind.Number ? Take().Value : throw Unexpected(what);
        var value = isNegative ? -(long)magnitude : (long)magnitude;
        if (magnitude > long.MaxValue || value < minimum || value > maximum)
        {
            var message = $"{what} must be from {Numerals.Decimal(minimum)} to {Numerals.Decimal(maximum)}, not {Since(first).Text}";
            throw new DescriptionException(Rules.ImpossibleDescription, Since(first), message);
        }

        return value;
    }

    /// <summary>Takes a number of bits, as in <c>16 bits</c>.</summary>
    public int Width(int most)
    {
        var width = (int)Number("a width", 1, most);
        OneOf("bits", "bit");
        return width;
    }

    /// <summary>Takes text in quotes if it comes next.</summary>
    public string? TryText() => Current.Kind == TokenKind.Text ? Take().Text : null;

    public void End()
    {
        if (!AtEnd)
        {
            throw Unexpected("the end of the line");
        }
    }

    public DescriptionException Unexpected(string wanted, string hint = "")
    {
        var found = AtEnd ? "there is nothing more" : $"found '{Current.Span.Text}'";
        var advice = hint.Length > 0 ? hint : Habits.Advise(previous, Current);
        return DescriptionException.Syntax(Current.Span, $"expected {wanted}, but {found}{advice}");
    }

    private SourceSpan From(int start) => span with { Start = start, Length = span.End - start };

    private void MoveTo(int end)
    {
        position = end;
        current = null;
    }
}
