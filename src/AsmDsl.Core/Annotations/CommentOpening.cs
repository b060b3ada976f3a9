namespace AsmDsl.Annotations;

/// <summary>Recognises the start of a comment that has its line to itself, without knowing the dialect.</summary>
internal static class CommentOpening
{
    private const string M4Comment = "comment(";

    /// <summary>Bounds the search, so that a line of any length is quick to read.</summary>
    private const int Furthest = 1000;

    /// <summary>
    /// Whether only blanks and marks come before a position on its line. That is a comment's marker, or the inside of a block comment.
    /// m4's <c>comment(</c> counts as a marker.
    /// </summary>
    public static bool StartsLine(string text, int position)
    {
        var start = position;
        while (start > 0 && text[start - 1] is not ('\n' or '\r'))
        {
            start--;
            if (position - start > Furthest)
            {
                return false;
            }
        }

        var lead = text.Substring(start, position - start).TrimStart();
        var marks = lead.StartsWith(M4Comment, StringComparison.Ordinal) ? lead.Substring(M4Comment.Length) : lead;
        return !marks.Any(c => char.IsLetterOrDigit(c) || c == '"');
    }
}
