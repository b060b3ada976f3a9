using AsmDsl.Execution;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>An open file, or with no stream, the console. System calls and the C library share it, and nothing is buffered.</summary>
internal sealed class OpenFile(IHost host, Stream? stream, FileAccess access, bool isError = false) : ByteSource
{
    private readonly Stack<int> unread = new();

    public bool CanRead => access.HasFlag(FileAccess.Read);

    public bool CanWrite => access.HasFlag(FileAccess.Write);

    /// <summary>Whether a person is typing it, who gives a line at a time.</summary>
    public bool IsTerminal => stream is null && host.IsInteractive;

    /// <summary>Whether what is written to it is the machine's output.</summary>
    public bool IsOutput => stream is null && !isError;

    /// <summary>Whether a read has met the end.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Whether a read or write has been tried that the file does not allow.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Whether every write goes to the end, wherever the position was.</summary>
    public bool Appends { get; init; }

    public bool IsFolder { get; init; }

    /// <summary>The offset of the next byte, or null for the console and other devices.</summary>
    public long? Position => stream is { CanSeek: true } ? stream.Position - unread.Count : null;

    public long? Length => stream is { CanSeek: true } ? stream.Length : null;

    /// <summary>Says whether it may be written, and notes a failure if not.</summary>
    public bool TryWriting()
    {
        HasFailed |= !CanWrite;
        return CanWrite;
    }

    public void ClearIndicators()
    {
        HasEnded = false;
        HasFailed = false;
    }

    public override int Peek()
    {
        var next = Lookahead();
        var isReadable = CanRead && !IsFolder;
        HasEnded = next < 0 && isReadable;
        HasFailed |= !isReadable;
        return next;
    }

    public void Unread(byte value)
    {
        unread.Push(value);
        HasEnded = false;
    }

    public void Write(byte value)
    {
        if (stream is not null)
        {
            MoveToWrite(stream);
            stream.WriteByte(value);
        }
        else if (isError)
        {
            host.WriteError(value);
        }
        else
        {
            host.Write(value);
        }
    }

    /// <summary>Moves as lseek does. Gives the new position, or -1 if it cannot move there.</summary>
    public long Seek(long offset, long whence)
    {
        if (stream is not { CanSeek: true })
        {
            return -1;
        }

        long? origin = whence switch { 0 => 0, 1 => stream.Position - unread.Count, 2 => stream.Length, _ => null };
        if (origin + offset is not (>= 0 and var target))
        {
            return -1;
        }

        unread.Clear();
        HasEnded = false;
        stream.Position = target;
        return target;
    }

    public void Close() => stream?.Dispose();

    /// <summary>A copy for a snapshot. A stream is outside the machine, and so is its lookahead.</summary>
    public OpenFile Clone()
    {
        if (stream is not null)
        {
            return this;
        }

        var copy = new OpenFile(host, null, access, isError);
        unread.Reverse().ToList().ForEach(copy.unread.Push);
        copy.HasEnded = HasEnded;
        copy.HasFailed = HasFailed;
        return copy;
    }

    protected override int Take()
    {
        if (Peek() < 0)
        {
            return -1;
        }

        return unread.Count > 0 ? unread.Pop() : host.Read();
    }

    /// <summary>A stream that has been peeked at is ahead of where the program thinks that it is.</summary>
    private void MoveToWrite(Stream file)
    {
        if ((Appends || unread.Count > 0) && Position is { } position)
        {
            var target = Appends ? file.Length : Math.Max(0, position);
            unread.Clear();
            if (file.Position != target)
            {
                file.Position = target;
            }
        }
    }

    /// <summary>The console can peek. A stream cannot, so its next byte waits among the unread.</summary>
    private int Lookahead()
    {
        if (unread.Count > 0)
        {
            return unread.Peek();
        }

        if (!CanRead)
        {
            return -1;
        }

        if (stream is null)
        {
            return host.Peek();
        }

        var next = stream.ReadByte();
        if (next >= 0)
        {
            unread.Push(next);
        }

        return next;
    }
}
