using AsmDsl.Text;

namespace AsmDsl.Building;

/// <summary>The place of one call. In its spans, the start counts operands from 1 and the length counts a list's items from 1.</summary>
internal abstract class CallSite : SourceOrigin
{
    public SourceSpan Method => new(this, 0, 0);

    /// <summary>Advice to add to any diagnostic about the call's operands.</summary>
    public string? Hint { get; set; }

    /// <summary>Names the macro that made the call, and who called that. Null if neither is known.</summary>
    protected virtual string? CallerNote => null;

    public static SourceSpan Item(SourceSpan list, int index) => list with { Length = index + 1 };

    public SourceSpan Operand(int index) => new(this, index + 1, 0);

    public sealed override string? NoteAt(int start)
    {
        var hint = start > 0 ? Hint : null;
        var callers = CallerNote;
        return hint is not null && callers is not null ? $"{hint}; {callers}" : hint ?? callers;
    }

    /// <summary>A place without its folder, such as <c>Macros.cs(12)</c>.</summary>
    protected static string Brief(string path, int line) =>
        $"{path.Substring(path.LastIndexOfAny(['/', '\\']) + 1)}({Numerals.Decimal(line)})";
}
