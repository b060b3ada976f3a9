using System.Text.RegularExpressions;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Diagnostics;

/// <summary>The words of a line of source, without its comment and strings. It need not be a line that can be assembled.</summary>
internal sealed record WrittenLine(SourceLocation Location, List<SourceSpan> Words)
{
    private const int MostWords = 64;

    public static IEnumerable<WrittenLine> AllIn(SourceText file, Dialect dialect)
    {
        var text = dialect.HasBlockComments ? BlankBlockComments(file.Text) : file.Text;
        return Enumerable.Range(1, file.LineCount)
            .Select(file.Line)
            .Select(line => new WrittenLine(line.Location, Split(line, text.Substring(line.Start, line.Length), dialect, isLine: true)))
            .Where(line => line.Words.Count > 0);
    }

    /// <summary>The names and numbers in some text. What marks a register, a parameter or a directive is not part of its word.</summary>
    public static List<string> WordsIn(SourceSpan span, Dialect dialect) =>
        Split(span, span.Text, dialect, isLine: false).ConvertAll(word => word.Text);

    private static string BlankBlockComments(string text) =>
        Regex.Replace(text, @"/\*.*?(\*/|\z)", comment => new string(' ', comment.Length), RegexOptions.Singleline);

    private static List<SourceSpan> Split(SourceSpan span, string text, Dialect dialect, bool isLine)
    {
        var words = new List<SourceSpan>();
        var isInString = false;
        for (var at = 0; at < text.Length && words.Count < MostWords; at++)
        {
            isInString ^= text[at] == '"';
            if (isInString)
            {
                continue;
            }

            if (StartsComment(text, at, dialect, isFirst: isLine && words.Count == 0))
            {
                break;
            }

            var start = at;
            while (at < text.Length && IsWordPart(text[at]))
            {
                at++;
            }

            if (at > start)
            {
                words.Add(span with { Start = span.Start + start, Length = at - start });
                at--;
            }
        }

        return words;
    }

    private static bool IsWordPart(char c) => char.IsLetterOrDigit(c) || c == '_';

    private static bool StartsComment(string text, int at, Dialect dialect, bool isFirst) =>
        (isFirst && dialect.WholeLineComments.IndexOf(text[at]) >= 0)
        || Array.Exists(dialect.LineComments, marker => string.CompareOrdinal(text, at, marker, 0, marker.Length) == 0);
}
