using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>One line of a comment, without its marker and the blanks around it.</summary>
/// <param name="Span">Its text.</param>
/// <param name="IsAlone">Whether there is no statement before it on its line.</param>
internal readonly record struct CommentLine(SourceSpan Span, bool IsAlone)
{
    public bool IsAnnotation => Span.Length > 1 && ((SourceText)Span.Origin!).Text[Span.Start] == '@';
}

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
            if (comment.Origin is SourceText source)
            {
                for (var start = comment.Start; start <= comment.End; start = source.AfterTerminator(source.EndOfLine(start)))
                {
                    Add(source, start, Math.Min(source.EndOfLine(start), comment.End));
                }
            }
        }
    }

    public int Count => lines.Count;

    public CommentLine this[int index] => lines[index];

    /// <summary>The prose in the unbroken run of comment lines around an annotation. An empty string divides paragraphs.</summary>
    public IReadOnlyList<string> ProseAround(int index)
    {
        var (first, last) = (index, index);
        while (first > Math.Max(0, index - Reach) && lines[first - 1].IsAlone && Adjoin(first - 1, first) && !IsHeader(first - 1))
        {
            first--;
        }

        while (last + 1 < Math.Min(lines.Count, index + Reach) && lines[last + 1].IsAlone && lines[index].IsAlone && Adjoin(last, last + 1))
        {
            last++;
        }

        // Prose that runs from a file's header into its first routine belongs to the routine.
        if (IsHeader(index) && Enumerable.Range(index, last - index + 1).Any(i => lines[i].IsAnnotation && !IsHeader(i)))
        {
            last = index;
        }

        var prose = new List<string>();
        foreach (var text in lines.GetRange(first, last - first + 1).Where(line => !line.IsAnnotation).Select(line => line.Span.Text))
        {
            var isProse = text.Any(char.IsLetterOrDigit);
            if (isProse || prose is [.., { Length: > 0 }])
            {
                prose.Add(isProse ? text : string.Empty);
            }
        }

        return prose is [.., ""] ? prose.GetRange(0, prose.Count - 1) : prose;
    }

    private bool IsHeader(int index) => lines[index].IsAnnotation && new AnnotationCursor(lines[index].Span).ReadWord().Text.ToUpperInvariant() is "@MACHINE" or "@CLASS";

    private bool Adjoin(int above, int below)
    {
        var (first, second) = (lines[above].Span.Location, lines[below].Span.Location);
        return first.Line + 1 == second.Line && first.Path == second.Path;
    }

    private void Add(SourceText source, int start, int end)
    {
        var text = source.Text;
        while (start < end && IsMargin(text[start]))
        {
            start++;
        }

        while (end > start && (char.IsWhiteSpace(text[end - 1]) || text[end - 1] == '*'))
        {
            end--;
        }

        var before = start - 1;
        while (before >= 0 && text[before] is not ('\n' or '\r') && IsMargin(text[before]))
        {
            before--;
        }

        lines.Add(new CommentLine(new SourceSpan(source, start, end - start), before < 0 || text[before] is '\n' or '\r'));

        static bool IsMargin(char c) => char.IsWhiteSpace(c) || Margin.IndexOf(c) >= 0;
    }
}
