namespace AsmDsl.Editing.Language;

/// <summary>The one stretch in which two versions of a text differ.</summary>
/// <param name="Start">Where it starts in both.</param>
/// <param name="OldEnd">Where it ends in the old text.</param>
/// <param name="NewEnd">Where it ends in the new.</param>
internal readonly record struct TextDifference(int Start, int OldEnd, int NewEnd)
{
    public int Size => Math.Max(OldEnd, NewEnd) - Start;

    public static TextDifference Between(string old, string current)
    {
        var start = old.AsSpan().CommonPrefixLength(current);
        var oldEnd = old.Length;
        var newEnd = current.Length;
        while (Math.Min(oldEnd, newEnd) > start && old[oldEnd - 1] == current[newEnd - 1])
        {
            oldEnd--;
            newEnd--;
        }

        return new TextDifference(start, oldEnd, newEnd);
    }

    /// <summary>Where some of the old text starts now, or null if it has been changed.</summary>
    public int? Move(int start, int end)
    {
        if (end <= Start)
        {
            return start;
        }

        return start >= OldEnd ? start + NewEnd - OldEnd : null;
    }
}
