using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Finds where the characters of a string literal's value are written.</summary>
internal static class LiteralPositions
{
    /// <summary>The position in the file of each character of the value, and then the position at which the last one ends.</summary>
    public static List<int> Of(SyntaxToken literal)
    {
        var quotes = literal.Text.TakeWhile(c => c == '"').Count();
        var offsets = literal.Kind() switch
        {
            SyntaxKind.SingleLineRawStringLiteralToken => Enumerable.Range(quotes, literal.ValueText.Length + 1),
            SyntaxKind.MultiLineRawStringLiteralToken => OffsetsInRaw(literal),
            _ => OffsetsInEscaped(literal.Text),
        };
        return [.. offsets.Select(offset => literal.SpanStart + offset)];
    }

    // Each line of the value is the end of a line of the literal, which has one more line before them.
    private static List<int> OffsetsInRaw(SyntaxToken literal)
    {
        var written = new SourceText(string.Empty, literal.Text);
        var value = new SourceText(string.Empty, literal.ValueText);
        var offsets = new List<int>();
        for (var number = 1; number <= value.LineCount; number++)
        {
            var line = value.Line(number);
            var next = number < value.LineCount ? value.AfterTerminator(line.End) : line.End + 1;
            offsets.AddRange(Enumerable.Range(written.Line(number + 1).End - line.Length, next - line.Start));
        }

        return offsets;
    }

    private static IEnumerable<int> OffsetsInEscaped(string written)
    {
        var isVerbatim = written[0] == '@';
        var i = isVerbatim ? 2 : 1;
        while (i < written.Length)
        {
            yield return i;
            var isEscape = !isVerbatim && written[i] == '\\' && i + 1 < written.Length;
            if (!isEscape)
            {
                i += written[i] == '"' ? 2 : 1;
                continue;
            }

            var letter = written[i + 1];
            var isSurrogatePair = letter == 'U' && string.CompareOrdinal(written, i + 2, "0000", 0, 4) != 0;
            if (isSurrogatePair)
            {
                yield return i;
            }

            i += letter switch
            {
                'u' => 6,
                'U' => 10,
                'x' => 2 + written.Skip(i + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
                _ => 2,
            };
        }
    }
}
