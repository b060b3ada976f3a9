namespace AsmDsl.Describing.Styles;

/// <summary>What starts a comment that runs to the end of the line.</summary>
/// <param name="Text">Its characters.</param>
/// <param name="IsFirstOnly">Whether it counts only at the start of a statement.</param>
/// <param name="IsInherited">Whether it comes from a named style, and so gives way to the machine's own syntax.</param>
internal sealed record CommentMarker(string Text, bool IsFirstOnly, bool IsInherited);
