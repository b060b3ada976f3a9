using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>The text from one position up to another.</summary>
internal readonly record struct TextRange(Position Start, Position End)
{
    public static TextRange Of(SourceText text, int start, int end) => new(Position.Of(text, start), Position.Of(text, end));

    public static TextRange Of(SourceSpan span) => Of((SourceText)span.Origin!, span.Start, span.End);

    public static TextRange Of(SourceLocation location)
    {
        var start = new Position(Math.Max(0, location.Line - 1), Math.Max(0, location.Column - 1));
        return new TextRange(start, start with { Character = start.Character + location.Length });
    }
}
