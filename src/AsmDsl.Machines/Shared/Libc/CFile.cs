using AsmDsl.Execution;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>Bytes to be read, with one of lookahead. The end is -1.</summary>
internal abstract class ByteSource
{
    /// <summary>The number of bytes taken so far.</summary>
    public int Taken { get; private set; }

    public abstract int Peek();

    public int Read()
    {
        var next = Take();
        Taken += next < 0 ? 0 : 1;
        return next;
    }

    public void SkipSpace()
    {
        while (HostText.IsSpace(Peek()))
        {
            Read();
        }
    }

    protected abstract int Take();
}

/// <summary>An open file, or with no stream, the console. System calls and the C library share it, and nothing is buffered.</summary>
internal sealed class CFile(IHost host, Stream? stream, FileAccess access, bool isError = false) : ByteSource
{
    private readonly Stack<int> unread = new();

    public bool CanRead => access.HasFlag(FileAccess.Read);

    public bool CanWrite => access.HasFlag(FileAccess.Write);

    /// <summary>Whether a person is typing it, who gives a line at a time.</summary>
    public bool IsTerminal => stream is null && host.IsInteractive;

    /// <summary>Whether a read has met the end.</summary>
    public bool HasEnded { get; private set; }

    public override int Peek()
    {
        if (unread.Count == 0 && CanRead && stream?.ReadByte() is >= 0 and var value)
        {
            unread.Push(value);
        }

        var next = unread.Count > 0 ? unread.Peek() : CanRead && stream is null ? host.Peek() : -1;
        HasEnded = next < 0;
        return next;
    }

    public void Unread(byte value)
    {
        unread.Push(value);
        HasEnded = false;
    }

    public void Write(byte value)
    {
        if (stream is null)
        {
            (isError ? host.WriteError : (Action<byte>)host.Write)(value);
        }
        else
        {
            stream.WriteByte(value);
        }
    }

    /// <summary>The new position, or -1 if it cannot move there.</summary>
    public long Seek(long offset, long whence)
    {
        if (stream is not { CanSeek: true } || whence is < 0 or > 2
            || offset + (whence == 0 ? 0 : whence == 1 ? stream.Position - unread.Count : stream.Length) is not (>= 0 and var target))
        {
            return -1;
        }

        unread.Clear();
        HasEnded = false;
        return stream.Position = target;
    }

    public void Close() => stream?.Dispose();

    /// <summary>A copy for a snapshot. A stream is outside the machine, and so is its lookahead.</summary>
    public CFile Clone()
    {
        if (stream is not null)
        {
            return this;
        }

        var copy = new CFile(host, null, access, isError);
        unread.Reverse().ToList().ForEach(copy.unread.Push);
        copy.HasEnded = HasEnded;
        return copy;
    }

    protected override int Take() => Peek() < 0 ? -1 : unread.Count > 0 ? unread.Pop() : host.Read();
}

/// <summary>A process's file descriptors.</summary>
internal sealed class CFiles
{
    public const int Most = 64;

    private readonly CFile?[] open = new CFile?[Most];
    private readonly IHost host;

    public CFiles(IHost host)
    {
        this.host = host;
        (open[0], open[1], open[2]) = (new(host, null, FileAccess.Read), new(host, null, FileAccess.Write), new(host, null, FileAccess.Write, isError: true));
    }

    public CFile? this[long descriptor] => descriptor is >= 0 and < Most ? open[descriptor] : null;

    public CFiles Clone()
    {
        var copy = new CFiles(host);
        Array.ConvertAll(open, file => file?.Clone()).CopyTo(copy.open, 0);
        return copy;
    }

    /// <summary>The lowest free descriptor, now open, or -1.</summary>
    public int Open(string name, FileMode mode, FileAccess access, bool appends)
    {
        var descriptor = Array.IndexOf(open, null);
        if (descriptor < 0 || host.Open(name, mode, access) is not { } stream)
        {
            return -1;
        }

        (open[descriptor] = new CFile(host, stream, access)).Seek(0, appends ? 2 : 1);
        return descriptor;
    }

    public bool Close(long descriptor)
    {
        if (this[descriptor] is not { } file)
        {
            return false;
        }

        file.Close();
        open[descriptor] = null;
        return true;
    }
}
