using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>
/// A file's <c>@machine</c> and <c>@class</c>. They are found before the dialect is known, so any dialect's comment marker will do.
/// </summary>
/// <param name="Machine">The word after the first <c>@machine</c>, which may be empty; null if there is none.</param>
/// <param name="Class">The word after the first <c>@class</c>, likewise.</param>
internal readonly record struct FileHeader(SourceSpan? Machine, SourceSpan? Class)
{
    private const string CommentMarkers = ";!#*/.|:-";

    public static FileHeader Read(SourceText source) => new(Find(source, "@machine"), Find(source, "@class"));

    /// <summary>The word after a file's first <c>@routine</c>, or else after a <c>@data</c> that goes on with a type.</summary>
    public static SourceSpan? FindMember(SourceText source)
    {
        var data = Find(source, "@data");
        var hasType = data is { } word && CarriedType.Names.Contains(word.Text.Split('[')[0]);
        return Find(source, "@routine") ?? (hasType ? data : null);
    }

    private static SourceSpan? Find(SourceText source, string keyword)
    {
        var text = source.Text;
        for (var at = text.IndexOf('@'); at >= 0; at = text.IndexOf('@', at + 1))
        {
            if (string.Compare(text, at, keyword, 0, keyword.Length, StringComparison.OrdinalIgnoreCase) == 0)
            {
                var cursor = new AnnotationCursor(new SourceSpan(source, at, text.Length - at));
                if (cursor.ReadWord().Length == keyword.Length && StartsComment(text, at))
                {
                    return WithoutQuote(cursor.ReadWord());
                }
            }
        }

        return null;
    }

    /// <summary>In a comment of m4's, the last word has the closing quote after it.</summary>
    private static SourceSpan WithoutQuote(SourceSpan word) => word with { Length = word.Text.TrimEnd('\'').Length };

    private static bool StartsComment(string text, int at)
    {
        if (CommentOpening.StartsLine(text, at))
        {
            return true;
        }

        var before = at - 1;
        while (before >= 0 && Scanner.IsBlank(text[before]))
        {
            before--;
        }

        if (before < 0 || CommentMarkers.IndexOf(text[before]) < 0)
        {
            return false;
        }

        // A marker in a string starts no comment, so no quote may come before it on its line.
        var stop = text.LastIndexOfAny(['\n', '\r', '"', '\''], before);
        return stop < 0 || text[stop] is '\n' or '\r';
    }
}
