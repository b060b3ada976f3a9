using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>Arranges the lines of a description by their indentation.</summary>
internal static class Outline
{
    private const int TabStop = 4;

    /// <summary>The lines that are under no other, each with those under it.</summary>
    public static List<Line> Read(SourceText source, Mistakes mistakes)
    {
        var roots = new List<Line>();
        var open = new Stack<(int Indent, List<Line> Siblings)>();
        for (var number = 1; number <= source.LineCount; number++)
        {
            var whole = source.Line(number);
            if (whole.Length > DescriptionLimits.LineLength)
            {
                mistakes.Report(Rules.DescriptionLimit, whole, $"a line may have {DescriptionLimits.LineLength} characters at most");
                continue;
            }

            var end = Lexer.FindOutsideQuotes(whole, "//") ?? whole.End;
            var text = Lexer.Trim(whole with { Length = end - whole.Start });
            if (text.Length > 0)
            {
                var indent = IndentOf(source.Text, whole.Start, text.Start);
                mistakes.Try(() => SiblingsAt(indent, text, roots, open).Add(new Line(text, [])));
            }
        }

        return roots;
    }

    private static List<Line> SiblingsAt(int indent, SourceSpan text, List<Line> roots, Stack<(int Indent, List<Line> Siblings)> open)
    {
        if (open.Count == 0)
        {
            open.Push((indent, roots));
        }

        if (indent > open.Peek().Indent)
        {
            if (open.Count > DescriptionLimits.Indentation)
            {
                throw DescriptionException.Limit(text, $"lines may be indented {DescriptionLimits.Indentation} levels deep");
            }

            var above = open.Peek().Siblings;
            open.Push((indent, above[above.Count - 1].Children));
        }

        // A line between two levels joins the deeper, so that one stray blank is one mistake.
        while (open.Count > 1 && indent <= open.ElementAt(1).Indent)
        {
            open.Pop();
        }

        if (indent == open.Peek().Indent)
        {
            return open.Peek().Siblings;
        }

        open.Peek().Siblings.Add(new Line(text, []));
        throw DescriptionException.Syntax(text, "this line does not line up with any line above it");
    }

    private static int IndentOf(string text, int start, int end)
    {
        var column = 0;
        for (var i = start; i < end; i++)
        {
            column += text[i] switch
            {
                '\t' => TabStop - (column % TabStop),
                '\uFEFF' => 0,
                _ => 1,
            };
        }

        return column;
    }
}
