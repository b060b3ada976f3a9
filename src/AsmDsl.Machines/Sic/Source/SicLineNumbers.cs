using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The book numbers the lines of its figures, and programs that are typed in from it often keep the numbers.</summary>
internal static class SicLineNumbers
{
    /// <summary>Takes off each line's number and the blank after it, if the first statement has one.</summary>
    public static SourceText Remove(SourceText source)
    {
        var firstStatement = source.LineTexts().FirstOrDefault(line => line.TrimStart() is [not ('.' or ';' or '#'), ..]);
        if (firstStatement is null || NumberLength(firstStatement) == 0)
        {
            return source;
        }

        var text = new ExpandedText.Builder(source.Path);
        foreach (var line in Enumerable.Range(1, source.LineCount).Select(source.Line))
        {
            var start = line.Start + NumberLength(line.Text);
            var end = Math.Min(source.AfterTerminator(line.End), source.Text.Length);
            text.Copy(new SourceSpan(source, start, end - start));
        }

        return text.Build();
    }

    private static int NumberLength(string line)
    {
        var indent = 0;
        while (indent < line.Length && Scanner.IsBlank(line[indent]))
        {
            indent++;
        }

        var end = indent;
        while (end < line.Length && line[end] is >= '0' and <= '9')
        {
            end++;
        }

        if (end == indent)
        {
            return 0;
        }

        if (end == line.Length)
        {
            return end;
        }

        return Scanner.IsBlank(line[end]) ? end + 1 : 0;
    }
}
