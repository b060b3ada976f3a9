using AsmDsl.Execution;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>A process's file descriptors.</summary>
internal sealed class FileTable
{
    public const int Most = 64;

    private readonly OpenFile?[] open = new OpenFile?[Most];
    private readonly IHost host;

    public FileTable(IHost host)
    {
        this.host = host;
        open[0] = new OpenFile(host, null, FileAccess.Read);
        open[1] = new OpenFile(host, null, FileAccess.Write);
        open[2] = new OpenFile(host, null, FileAccess.Write, isError: true);
    }

    public bool IsFull => Array.IndexOf(open, null) < 0;

    public OpenFile? this[long descriptor] => descriptor is >= 0 and < Most ? open[descriptor] : null;

    public FileTable Clone()
    {
        var copy = new FileTable(host);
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

        open[descriptor] = new OpenFile(host, stream, access) { Appends = appends };
        return descriptor;
    }

    /// <summary>The lowest free descriptor, now open on a folder, from which nothing can be read. The table must not be full.</summary>
    public int OpenFolder()
    {
        var descriptor = Array.IndexOf(open, null);
        open[descriptor] = new OpenFile(host, Stream.Null, FileAccess.Read) { IsFolder = true };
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
