using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The book numbers the lines of its figures, and programs that are typed in from it often keep the numbers.</summary>
internal static class SicLineNumbers
{
    /// <summary>Takes off each line's number and the blank after it, if the first statement has one.</summary>
    public static SourceText Remove(SourceText source)
    {
        var lines = Enumerable.Range(1, source.LineCount).Select(source.Line);
        if (NumberLength(lines.Select(line => line.Text).FirstOrDefault(line => line.TrimStart() is [not ('.' or ';'), ..]) ?? string.Empty) == 0)
        {
            return source;
        }

        var text = new ExpandedText.Builder(source.Path);
        foreach (var line in lines)
        {
            var (start, end) = (line.Start + NumberLength(line.Text), Math.Min(source.AfterTerminator(line.End), source.Text.Length));
            text.Copy(new SourceSpan(source, start, end - start));
        }

        return text.Build();
    }

    private static int NumberLength(string line)
    {
        var indent = line.TakeWhile(Scanner.IsBlank).Count();
        var end = indent + line.Skip(indent).TakeWhile(c => c is >= '0' and <= '9').Count();
        return end == indent ? 0 : end == line.Length ? end : Scanner.IsBlank(line[end]) ? end + 1 : 0;
    }
}
