using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.M4;

/// <summary>What m4 has still to read: files, and above them the expansions that it must scan again.</summary>
internal sealed class M4Input
{
    private readonly List<Frame> frames = [];

    /// <summary>The files that are open.</summary>
    public int FileDepth => frames.Count(frame => frame.File is not null);

    public bool AtEnd => Top is null;

    /// <summary>What the user wrote that the next character comes from, and whether it is that very character.</summary>
    public (SourceSpan Span, bool IsCopy) Origin => Top switch
    {
        { File: { } file } top => (new SourceSpan(file, top.Position, 1), true),
        { } expansion => (expansion.Cause, false),
        null => default,
    };

    /// <summary>The frame that the next character is in. Looking drops those that have been read.</summary>
    private Frame? Top
    {
        get
        {
            while (frames.Count > 0)
            {
                var top = frames[frames.Count - 1];
                if (top.Position < top.Text.Length)
                {
                    return top;
                }

                frames.RemoveAt(frames.Count - 1);
            }

            return null;
        }
    }

    public static bool IsNamePart(char c) => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_';

    public void Push(SourceText file) => frames.Add(new Frame(file.Text, file, default));

    public void Push(string text, SourceSpan cause)
    {
        // Looking at the top drops what has been read, so that a macro that ends by calling itself takes no room.
        _ = Top;
        frames.Add(new Frame(text, null, cause));
    }

    public void Clear() => frames.Clear();

    /// <summary>The next character, or zero at the end.</summary>
    public char Peek() => Top is { } top ? top.Text[top.Position] : '\0';

    public char Take() => Top is { } top ? top.Text[top.Position++] : '\0';

    /// <summary>Takes the letters, digits and underscores that come next from one file or expansion.</summary>
    public string TakeNamePart()
    {
        var top = Top!;
        var text = top.Text;
        var start = top.Position;
        var end = top.Position;
        while (end < text.Length && IsNamePart(text[end]))
        {
            end++;
        }

        top.Position = end;
        return text.Substring(start, end - start);
    }

    public bool LooksAt(string text)
    {
        if (text.Length == 0 || Peek() != text[0])
        {
            return false;
        }

        var matched = 0;
        for (var i = frames.Count - 1; i >= 0 && matched < text.Length; i--)
        {
            var length = Math.Min(text.Length - matched, frames[i].Text.Length - frames[i].Position);
            if (string.CompareOrdinal(frames[i].Text, frames[i].Position, text, matched, length) != 0)
            {
                return false;
            }

            matched += length;
        }

        return matched == text.Length;
    }

    private sealed record Frame(string Text, SourceText? File, SourceSpan Cause)
    {
        public int Position { get; set; }
    }
}
