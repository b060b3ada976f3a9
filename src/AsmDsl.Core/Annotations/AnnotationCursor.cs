using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>A position in the text of one annotation. Blanks between items are passed over.</summary>
internal sealed class AnnotationCursor(SourceSpan span)
{
    private readonly string text = ((SourceText)span.Origin!).Text;
    private int position = span.Start;

    public bool AtEnd => Current == '\n';

    /// <summary>The name, or else the one character, that comes next.</summary>
    public SourceSpan Next
    {
        get
        {
            var start = position;
            var name = ReadName();
            position = start;
            return name.Length > 0 || AtEnd ? name : name with { Length = 1 };
        }
    }

    private char Current
    {
        get
        {
            while (position < span.End && Scanner.IsBlank(text[position]))
            {
                position++;
            }

            return position < span.End && text[position] != '\r' ? text[position] : '\n';
        }
    }

    public bool Try(char wanted)
    {
        var found = Current == wanted;
        position += found ? 1 : 0;
        return found;
    }

    public bool Try(string keyword) => Next.Text.Equals(keyword, StringComparison.OrdinalIgnoreCase) && ReadName().Length > 0;

    /// <summary>Reads letters, digits and underscores.</summary>
    public SourceSpan ReadName() => ReadWhile(c => char.IsLetterOrDigit(c) || c == '_');

    /// <summary>Reads up to a blank, the punctuation of a signature or the end of a block comment.</summary>
    public SourceSpan ReadWord() => ReadWhile(c => !char.IsWhiteSpace(c) && c is not (',' or '(' or ')' or '[' or ']' or '<' or '>' or '*' or ';'));

    private SourceSpan ReadWhile(Func<char, bool> belongs)
    {
        _ = Current;
        var start = position;
        while (position < span.End && belongs(text[position]))
        {
            position++;
        }

        return new SourceSpan(span.Origin, start, position - start);
    }
}
