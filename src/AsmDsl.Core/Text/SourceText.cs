namespace AsmDsl.Text;

/// <summary>The decoded text of one file. Lines end in LF, CRLF or CR.</summary>
internal class SourceText(string path, string text) : SourceOrigin
{
    private int[]? lineStarts;

    public string Path { get; } = path;

    public string Text { get; } = text;

    /// <summary>The file as it was saved; null if it arrived as text.</summary>
    public byte[]? Bytes { get; init; }

    /// <summary>Whether the file was saved with a byte for each character, as Windows-1252.</summary>
    public bool IsWindows1252 { get; init; }

    public int LineCount => LineStarts.Length;

    private int[] LineStarts => lineStarts ??= FindLineStarts();

    public override SourceLocation Locate(int start, int length)
    {
        var line = LineAt(start);
        var column = start - LineStarts[line - 1] + 1;
        var lengthOnLine = Math.Max(0, Math.Min(length, Line(line).End - start));
        return new SourceLocation(Path, line, column, lengthOnLine);
    }

    /// <summary>The line, counted from 1, that holds an offset.</summary>
    public int LineAt(int offset)
    {
        var found = Array.BinarySearch(LineStarts, offset);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>The text of each line, without its terminator.</summary>
    public IEnumerable<string> LineTexts()
    {
        for (var number = 1; number <= LineCount; number++)
        {
            yield return Line(number).Text;
        }
    }

    /// <summary>A line, counted from 1, without its terminator.</summary>
    public SourceSpan Line(int number)
    {
        // Found from the start of the next, because a line may be long and hold many statements.
        var start = LineStarts[number - 1];
        var next = number < LineCount ? LineStarts[number] : Text.Length;
        var end = EndOfLine(Math.Max(start, next - "\r\n".Length));
        return new SourceSpan(this, start, end - start);
    }

    public int EndOfLine(int offset)
    {
        var text = Text;
        while (offset < text.Length && text[offset] is not ('\n' or '\r'))
        {
            offset++;
        }

        return offset;
    }

    /// <summary>The offset after the line terminator that starts at <paramref name="endOfLine"/>.</summary>
    public int AfterTerminator(int endOfLine)
    {
        var isCrLf = endOfLine + 1 < Text.Length && Text[endOfLine] == '\r' && Text[endOfLine + 1] == '\n';
        return endOfLine + (isCrLf ? 2 : 1);
    }

    private int[] FindLineStarts()
    {
        var starts = new List<int>();
        for (var start = 0; start <= Text.Length; start = AfterTerminator(EndOfLine(start)))
        {
            starts.Add(start);
        }

        return [.. starts];
    }
}
