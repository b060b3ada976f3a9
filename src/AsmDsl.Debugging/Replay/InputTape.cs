using System.Text;

namespace AsmDsl.Debugging;

/// <summary>All the input that a program has been given, so that it reads the same again after going back.</summary>
/// <param name="readMore">Gets more text when the rest has been read, or null if there is no more.</param>
internal sealed class InputTape(Func<string?> readMore) : MemoryStream
{
    // The end of the input is itself recorded, so that a replay meets it too and does not ask for more.
    private bool isClosed;

    /// <summary>Whether the program has been told that there is no more.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>How much of the tape a program that polls can see. In a replay the rest is still in the future.</summary>
    public long Revealed { get; set; }

    public ReadOnlySpan<byte> Unread => GetBuffer().AsSpan((int)Position, (int)(Length - Position));

    public override int ReadByte()
    {
        var needsMore = Position >= Length && !isClosed;
        if (needsMore && readMore() is { } text)
        {
            Append(Encoding.UTF8.GetBytes(text), isLast: false);
        }

        var next = base.ReadByte();
        if (next < 0)
        {
            isClosed = true;
            HasEnded = true;
        }

        return next;
    }

    public void Rewind(long position, bool hasEnded)
    {
        Position = position;
        HasEnded = hasEnded;
    }

    public void AppendLine(string line) => Append(Encoding.UTF8.GetBytes(line + "\n"), isLast: false);

    public void Append(ReadOnlySpan<byte> bytes, bool isLast)
    {
        var readPosition = Position;
        Position = Length;
        Write(bytes);
        Position = readPosition;
        isClosed = isLast;
    }

    public void DropUnread()
    {
        SetLength(Position);
        isClosed = false;
    }
}
