using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>Words the reason why a statement could not be read.</summary>
internal static class SyntaxErrors
{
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
        var isAtEnd = scanner.AtEnd;
        var found = new SourceSpan(scanner.Source, scanner.Position, isAtEnd ? 0 : TokenLength(scanner));
        var message = isAtEnd ? $"expected {Expected(scanner)}, but the statement ends"
            : scanner.LooksAt("/*") && scanner.Dialect.HasBlockComments ? "this comment has no */ to close it"
            : PastedCharacter(scanner.Current) ?? $"expected {Expected(scanner)}, but found '{found.Text}'{Usage(forms)}";
        scanner.Position = resume;
        return (new Problem(Rules.Syntax, isAtEnd ? message + Usage(forms) : message), found);
    }

    /// <summary>Blames a character from a word processor, if one stands in the word or string at which reading failed.</summary>
    private static (Problem Problem, SourceSpan Span)? FindPasted(Scanner scanner)
    {
        var (text, at) = (scanner.Text, Math.Max(scanner.Failure.Position, scanner.Position));
        var end = scanner.Malformed?.Span.End ?? at;
        while (end < text.Length && end < at + LongestQuote && !char.IsWhiteSpace(text[end]))
        {
            end++;
        }

        for (var i = Math.Min(at, scanner.Malformed?.Span.Start ?? at); i < Math.Min(end, text.Length); i++)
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

    private static string Usage(IReadOnlyList<Form>? forms) => forms is null
        ? string.Empty
        : "; write " + string.Join(" or ", forms.OrderBy(form => form.IsTextOnly).Select(form => form.ToString()).Distinct().Take(MostFormsShown));

    private static int TokenLength(Scanner scanner)
    {
        var length = 1;
        while (scanner.Current is not (',' or '(' or ')' or '[' or ']') && length < LongestQuote && scanner.Dialect.IsNamePart(scanner.Peek(length)))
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
        < ' ' or '\u007F' or '\uFFFD' or (>= '\u200B' and <= '\u200F') => $"the character U+{Numerals.Hex(c, 4)} cannot stand in source; delete it",
        _ => null,
    };
}
