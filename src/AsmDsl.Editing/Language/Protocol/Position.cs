using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>A place as the protocol gives it: a line and a count of UTF-16 units, both from zero.</summary>
internal readonly record struct Position(int Line, int Character)
{
    public static Position Of(SourceText text, int offset)
    {
        var line = text.LineAt(offset);
        return new Position(line - 1, offset - text.Line(line).Start);
    }

    /// <summary>The offset in a text. A place beyond a line, or beyond the text, is at its end.</summary>
    public int OffsetIn(SourceText text)
    {
        if (Line >= text.LineCount)
        {
            return text.Text.Length;
        }

        var line = text.Line(Math.Max(0, Line) + 1);
        return line.Start + Math.Clamp(Character, 0, line.Length);
    }
}
