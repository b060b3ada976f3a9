namespace AsmDsl.Text;

/// <summary>A range of an origin. Lines and columns are worked out only when somebody asks.</summary>
internal readonly record struct SourceSpan(SourceOrigin? Origin, int Start, int Length)
{
    public int End => Start + Length;

    public SourceLocation Location => Origin?.Locate(Start, Length) ?? SourceLocation.None;

    /// <summary>The characters covered, or nothing when the origin is not text.</summary>
    public string Text => Origin is SourceText source ? source.Text.Substring(Start, Length) : string.Empty;
}
