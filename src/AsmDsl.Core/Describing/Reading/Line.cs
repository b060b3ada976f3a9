using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>The syntax tree of a description: one line, and the lines that are indented under it.</summary>
/// <param name="Span">Its text, without indentation, comment and trailing blanks. It is never empty.</param>
/// <param name="Children">The lines under it.</param>
internal sealed record Line(SourceSpan Span, List<Line> Children)
{
    /// <summary>The letters that it starts with.</summary>
    public string Keyword { get; } = new([.. Span.Text.TakeWhile(Lexer.IsNamePart)]);

    /// <summary>A reader at its first token.</summary>
    public TokenReader Tokens() => new(Span);

    /// <summary>Its text cut at bars that are outside quotes, and trimmed. The last column keeps any further bars.</summary>
    /// <param name="most">The most columns that there may be.</param>
    /// <param name="prose">The column in which a quote is an ordinary character, unless it comes first.</param>
    public List<SourceSpan> Columns(int most, int prose = -1)
    {
        var columns = new List<SourceSpan>();
        var rest = Span;
        while (columns.Count < most - 1 && FindBar(rest, isProse: columns.Count == prose) is { } bar)
        {
            columns.Add(Lexer.Trim(rest with { Length = bar - rest.Start }));
            rest = rest with { Start = bar + 1, Length = rest.End - bar - 1 };
        }

        columns.Add(Lexer.Trim(rest));
        return columns;
    }

    /// <summary>Refuses lines under one that takes none.</summary>
    public void RequireNoChildren()
    {
        if (Children is [var first, ..])
        {
            throw DescriptionException.Syntax(first.Span, "this line is indented, but the line above it takes no lines under it");
        }
    }

    private static int? FindBar(SourceSpan text, bool isProse)
    {
        if (!isProse || Lexer.Trim(text).Text is ['"', ..])
        {
            return Lexer.FindOutsideQuotes(text, "|");
        }

        return text.Text.IndexOf('|') is >= 0 and var offset ? text.Start + offset : null;
    }
}
