using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>Words the reason why a statement could not be read.</summary>
internal static class SyntaxErrors
{
    public const string HashStartsComment = "# starts a comment here; write the number without it";

    private const int MostFormsShown = 4;
    private const int LongestQuote = 40;

    public static (Problem Problem, SourceSpan Span) Describe(Scanner scanner, IReadOnlyList<Form>? forms)
    {
        if (FindPasted(scanner) is { } pasted)
        {
            return pasted;
        }

        if (scanner.Malformed is { } malformed && malformed.Span.End >= scanner.Failure.Position)
        {
            return malformed;
        }

        var resume = scanner.Position;
        scanner.Position = Math.Max(scanner.Failure.Position, scanner.Position);
        var found = new SourceSpan(scanner.Source, scanner.Position, scanner.AtEnd ? 0 : TokenLength(scanner));
        var message = DescribeMismatch(scanner, found, forms);
        scanner.Position = resume;
        return (new Problem(Rules.Syntax, message), found);
    }

    /// <summary>Whether some text goes on as <c>#5</c> does, which is how other assemblers write a constant.</summary>
    public static bool IsHashAndNumber(string text, int start) =>
        start + 1 < text.Length && text[start] == '#' && text[start + 1] is (>= '0' and <= '9') or '-';

    private static string DescribeMismatch(Scanner scanner, SourceSpan found, IReadOnlyList<Form>? forms)
    {
        if (scanner.AtEnd)
        {
            var hidesValue = scanner.Failure.Expected == "a value" && IsHashAndNumber(scanner.Text, scanner.Position);
            return hidesValue ? HashStartsComment : $"expected {Expected(scanner)}, but the statement ends{Usage(forms)}";
        }

        if (scanner.AtBlockComment)
        {
            return "this comment has no */ to close it";
        }

        return PastedCharacter(scanner.Current) ?? $"expected {Expected(scanner)}, but found '{found.Text}'{Usage(forms)}";
    }

    /// <summary>Blames a character from a word processor, if one stands in the word or string at which reading failed.</summary>
    private static (Problem Problem, SourceSpan Span)? FindPasted(Scanner scanner)
    {
        var text = scanner.Text;
        var failure = Math.Max(scanner.Failure.Position, scanner.Position);
        var start = Math.Min(failure, scanner.Malformed?.Span.Start ?? failure);
        var end = scanner.Malformed?.Span.End ?? failure;
        var furthest = Math.Min(text.Length, failure + LongestQuote);
        while (end < furthest && !char.IsWhiteSpace(text[end]))
        {
            end++;
        }

        for (var i = start; i < Math.Min(end, text.Length); i++)
        {
            if (text[i] > '~' && PastedCharacter(text[i]) is { } message)
            {
                return (new Problem(Rules.Syntax, message), new SourceSpan(scanner.Source, i, 1));
            }
        }

        return null;
    }

    // Descriptions are phrases; anything else is fixed text from a syntax.
    private static string Expected(Scanner scanner) => scanner.Failure.Expected?.Trim() switch
    {
        null => "something else",
        var text when text.Length > 3 && char.IsLetter(text[0]) => text,
        var text => $"'{text}'",
    };

    private static string Usage(IReadOnlyList<Form>? forms)
    {
        if (forms is null)
        {
            return string.Empty;
        }

        var shown = forms.Where(form => !form.IsRefusal).OrderBy(form => form.IsTextOnly)
            .Select(form => form.ToString()).Distinct().Take(MostFormsShown);
        return "; write " + string.Join(" or ", shown);
    }

    private static int TokenLength(Scanner scanner)
    {
        if (scanner.Current is ',' or '(' or ')' or '[' or ']')
        {
            return 1;
        }

        var length = 1;
        while (length < LongestQuote && scanner.Dialect.IsNamePart(scanner.Peek(length)))
        {
            length++;
        }

        return length;
    }

    private static string? PastedCharacter(char c) => c switch
    {
        '\u2018' or '\u2019' => $"{c} is a curly quote, as word processors and PDFs have; type ' instead",
        '\u201C' or '\u201D' => $"{c} is a curly quote, as word processors and PDFs have; type \" instead",
        (>= '\u2010' and <= '\u2015') or '\u2212' => $"{c} is a long dash, as word processors and PDFs have; type - instead",
        < ' ' or '\u007F' or '\uFFFD' or (>= '\u200B' and <= '\u200F') =>
            $"the character U+{Numerals.Hex(c, 4)} cannot stand in source; delete it",
        _ => null,
    };
}
