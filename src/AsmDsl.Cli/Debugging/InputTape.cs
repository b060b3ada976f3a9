using System.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>All the input that a program has been given, so that it reads the same again after going back.</summary>
/// <param name="ask">Gets another line when the rest has been read, or null if there is no more.</param>
internal sealed class InputTape(Func<string?> ask) : MemoryStream
{
    private bool isClosed;

    /// <summary>Whether the program has been told that there is no more.</summary>
    public bool HasEnded { get; private set; }

    public bool HasUnread => Position < Length || isClosed;

    public ReadOnlySpan<byte> Unread => GetBuffer().AsSpan((int)Position, (int)(Length - Position));

    public (long Position, bool HasEnded) Mark
    {
        get => (Position, HasEnded);
        set => (Position, HasEnded) = value;
    }

    public override int ReadByte()
    {
        if (!HasUnread && ask() is { } line)
        {
            AppendLine(line);
        }

        var next = base.ReadByte();
        if (next < 0)
        {
            isClosed = HasEnded = true;
        }

        return next;
    }

    public void AppendLine(string line) => Append(Encoding.UTF8.GetBytes(line + "\n"), isLast: false);

    public void Append(ReadOnlySpan<byte> bytes, bool isLast)
    {
        var position = Position;
        Position = Length;
        Write(bytes);
        (Position, isClosed) = (position, isLast);
    }

    public void DropUnread()
    {
        SetLength(Position);
        isClosed = false;
    }
}
