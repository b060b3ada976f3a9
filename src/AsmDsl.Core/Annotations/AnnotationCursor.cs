using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>A position in the text of one annotation. Blanks between items are passed over.</summary>
internal sealed class AnnotationCursor(SourceSpan span)
{
    private const string WordEnders = ",()[]<>*;";

    private readonly string text = ((SourceText)span.Origin!).Text;
    private int position = span.Start;

    public bool AtEnd => Current == '\n';

    /// <summary>The name, or else the one character, that comes next. It is not consumed.</summary>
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

    /// <summary>The next character that is no blank, or a line feed at the end.</summary>
    private char Current
    {
        get
        {
            SkipBlanks();
            return position < span.End && text[position] != '\r' ? text[position] : '\n';
        }
    }

    public static bool IsNameStart(char c) => char.IsLetter(c) || c == '_';

    /// <summary>Consumes a character if it comes next.</summary>
    public bool Try(char wanted)
    {
        if (Current != wanted)
        {
            return false;
        }

        position++;
        return true;
    }

    /// <summary>Consumes a word if it comes next, in any letter case.</summary>
    public bool Try(string keyword)
    {
        if (!Next.Text.Equals(keyword, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        ReadName();
        return true;
    }

    /// <summary>Passes the <c>@</c> with which C# makes a name of a keyword, as in <c>@if</c>.</summary>
    public void SkipVerbatimPrefix()
    {
        var isBeforeName = Current == '@' && position + 1 < span.End && IsNameStart(text[position + 1]);
        if (isBeforeName)
        {
            position++;
        }
    }

    /// <summary>Reads letters, digits and underscores.</summary>
    public SourceSpan ReadName() => ReadWhile(c => char.IsLetterOrDigit(c) || c == '_');

    /// <summary>Reads up to a blank, the punctuation of a signature or the end of a block comment.</summary>
    public SourceSpan ReadWord() => ReadWhile(c => !char.IsWhiteSpace(c) && WordEnders.IndexOf(c) < 0);

    private void SkipBlanks()
    {
        while (position < span.End && Scanner.IsBlank(text[position]))
        {
            position++;
        }
    }

    private SourceSpan ReadWhile(Func<char, bool> belongs)
    {
        SkipBlanks();
        var start = position;
        while (position < span.End && belongs(text[position]))
        {
            position++;
        }

        return new SourceSpan(span.Origin, start, position - start);
    }
}
