namespace AsmDsl.Text;

/// <summary>Whatever statements come from: a file, a macro expansion, or calls to a builder.</summary>
internal abstract class SourceOrigin
{
    /// <summary>The place that the user wrote.</summary>
    public abstract SourceLocation Locate(int start, int length);

    /// <summary>What to add to a diagnostic here, such as the expansion that the user's line became.</summary>
    public virtual string? NoteAt(int start) => null;
}
