using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>The comments of a program, a line at a time, in the order of the source.</summary>
internal sealed class CommentLines
{
    // What is left of doubled markers, as in ;; and ///, and the stars down the side of a block comment.
    private const string Margin = ";!#*/.|";

    // How far from an annotation its documentation is looked for, in lines.
    private const int Reach = 100;

    private readonly List<CommentLine> lines = [];

    public CommentLines(IEnumerable<ObjectModule> modules)
    {
        foreach (var comment in modules.SelectMany(module => module.Comments))
        {
            if (comment.Origin is not SourceText source)
            {
                continue;
            }

            for (var start = comment.Start; start <= comment.End; start = source.AfterTerminator(source.EndOfLine(start)))
            {
                Add(source, start, Math.Min(source.EndOfLine(start), comment.End));
            }
        }
    }

    public int Count => lines.Count;

    public CommentLine this[int index] => lines[index];

    /// <summary>The prose in the unbroken run of comment lines around an annotation. An empty string divides paragraphs.</summary>
    public IReadOnlyList<string> ProseAround(int index)
    {
        var first = FirstOfRun(index);
        var last = LastOfRun(index);
        var prose = new List<string>();
        foreach (var line in lines.GetRange(first, last - first + 1).Where(line => !line.IsAnnotation))
        {
            // A line with no letter or digit is blank or a ruler, and ends a paragraph.
            if (line.Span.Text.Any(char.IsLetterOrDigit))
            {
                prose.Add(line.Span.Text);
            }
            else if (prose is [.., not ""])
            {
                prose.Add(string.Empty);
            }
        }

        return prose is [.., ""] ? prose.GetRange(0, prose.Count - 1) : prose;
    }

    private static bool IsMargin(char c) => char.IsWhiteSpace(c) || Margin.IndexOf(c) >= 0;

    // A described machine chooses its own markers.
    private static bool IsRepeatOf(char marker, char c) => c == marker && c is ('%' or '-' or '\\' or '\'');

    private int FirstOfRun(int index)
    {
        var limit = Math.Max(0, index - Reach);
        var first = index;
        while (first > limit && BelongsToLineBelow(first - 1))
        {
            first--;
        }

        return first;

        bool BelongsToLineBelow(int line) => lines[line].IsAlone && Adjoin(line, line + 1) && !IsHeader(line);
    }

    private int LastOfRun(int index)
    {
        if (!lines[index].IsAlone)
        {
            return index;
        }

        var limit = Math.Min(lines.Count, index + Reach) - 1;
        var last = index;
        while (last < limit && BelongsToLineAbove(last + 1))
        {
            last++;
        }

        // Prose that runs from a file's header into its first routine belongs to the routine.
        var runsIntoMember = IsHeader(index) && Enumerable.Range(index, last - index + 1).Any(i => lines[i].IsAnnotation && !IsHeader(i));
        return runsIntoMember ? index : last;

        bool BelongsToLineAbove(int line) => lines[line].IsAlone && Adjoin(line - 1, line);
    }

    private bool IsHeader(int index) =>
        lines[index].IsAnnotation && new AnnotationCursor(lines[index].Span).ReadWord().Text.ToUpperInvariant() is "@MACHINE" or "@CLASS";

    private bool Adjoin(int above, int below)
    {
        var upper = lines[above].Span.Location;
        var lower = lines[below].Span.Location;
        return upper.Line + 1 == lower.Line && upper.Path == lower.Path;
    }

    private void Add(SourceText source, int start, int end)
    {
        var text = source.Text;
        var marker = start > 0 ? text[start - 1] : ' ';
        while (start < end && (IsMargin(text[start]) || IsRepeatOf(marker, text[start])))
        {
            start++;
        }

        while (end > start && (char.IsWhiteSpace(text[end - 1]) || text[end - 1] == '*'))
        {
            end--;
        }

        lines.Add(new CommentLine(new SourceSpan(source, start, end - start), IsAlone: CommentOpening.StartsLine(text, start)));
    }
}
