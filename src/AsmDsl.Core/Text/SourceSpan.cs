namespace AsmDsl.Text;

/// <summary>Whatever statements come from: a file, a macro expansion, or calls to a builder.</summary>
internal abstract class SourceOrigin
{
    /// <summary>The place that the user wrote.</summary>
    public abstract SourceLocation Locate(int start, int length);

    /// <summary>What to add to a diagnostic here, such as the expansion that the user's line became.</summary>
    public virtual string? NoteAt(int start) => null;
}

/// <summary>A range of an origin. Lines and columns are worked out only when somebody asks.</summary>
internal readonly record struct SourceSpan(SourceOrigin? Origin, int Start, int Length)
{
    public int End => Start + Length;

    public SourceLocation Location => Origin?.Locate(Start, Length) ?? SourceLocation.None;

    /// <summary>The characters covered, or nothing when the origin is not text.</summary>
    public string Text => Origin is SourceText source ? source.Text.Substring(Start, Length) : string.Empty;
}
