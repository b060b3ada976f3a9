using System.Text;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>The Unix calls on files. Each takes its arguments from the call. A failure is the negation of its error number.</summary>
internal static class SystemCalls
{
    private const int LongestName = 255;

    /// <summary>The calls with their numbers from early Unix, which SunOS and Linux have kept on 32-bit processors.</summary>
    public static (int Number, string Name, Func<HostCall, long> Run)[] Numbered() =>
        [(3, "read", Read), (4, "write", Write), (5, "open", Open), (6, "close", Close), (8, "creat", Create), (19, "lseek", Seek)];

    public static long Read(HostCall c) => c.Files[c.Word()] switch
    {
        { IsFolder: true } => -ErrorNumbers.IsAFolder,
        { CanRead: true } file => c.Read(file, c.Word(), c.Word(), file.IsTerminal),
        _ => -ErrorNumbers.BadDescriptor,
    };

    public static long Write(HostCall c) =>
        c.Files[c.Word()] is { CanWrite: true } file ? c.Write(file, c.Word(), c.Word()) : -ErrorNumbers.BadDescriptor;

    public static long Open(HostCall c)
    {
        // A program that opens argv[1] without looking at argc expects an error, and goes on to report it.
        var name = c.Word();
        return name == 0 ? -ErrorNumbers.BadAddress : Open(c, Encoding.UTF8.GetString(c.StringAt(name)), c.Int());
    }

    public static long Create(HostCall c)
    {
        var bits = c.Process.OpenFlags;
        return Open(c, c.Text(), OpenFlags.WriteOnly | bits.Create | bits.Truncate);
    }

    public static long Close(HostCall c) => c.Files.Close(c.Word()) ? 0 : -ErrorNumbers.BadDescriptor;

    public static long Seek(HostCall c) => c.Files[c.Word()] is { } file ? Seek(file, c.Int(), c.Int()) : -ErrorNumbers.BadDescriptor;

    public static long Seek(OpenFile file, long offset, int whence)
    {
        if (file.Position is null)
        {
            return -ErrorNumbers.CannotSeek;
        }

        var position = file.Seek(offset, whence);
        return position >= 0 ? position : -ErrorNumbers.Invalid;
    }

    public static long Open(HostCall c, string name, int flags)
    {
        var bits = c.Process.OpenFlags;
        var mode = bits.ModeOf(flags);
        var access = OpenFlags.AccessOf(flags);
        var parts = name.Split('/');
        if (c.Files.IsFull)
        {
            return -ErrorNumbers.TooManyFiles;
        }

        if (Array.Exists(parts, part => part.Length > LongestName))
        {
            return -c.Process.NameTooLong;
        }

        // The host has only files, so a folder is known by its spelling alone.
        var isFolder = name.Length > 0 && Array.TrueForAll(parts, part => part is "" or "." or "..");
        if (isFolder)
        {
            return mode switch
            {
                FileMode.CreateNew => -ErrorNumbers.Exists,
                FileMode.Open when access == FileAccess.Read => c.Files.OpenFolder(),
                _ => -ErrorNumbers.IsAFolder,
            };
        }

        if (parts.Length > 1 && GoesThroughFile(c, name))
        {
            return -ErrorNumbers.NotAFolder;
        }

        var descriptor = name.Length == 0 ? -1 : c.Files.Open(name, mode, access, appends: (flags & bits.Append) != 0);
        if (descriptor >= 0)
        {
            return descriptor;
        }

        return mode == FileMode.CreateNew && IsFile(c, name) ? -ErrorNumbers.Exists : -ErrorNumbers.NoSuchFile;
    }

    /// <summary>Whether a path uses a file as if it were a folder. Only the last folder and the first are asked about.</summary>
    private static bool GoesThroughFile(HostCall c, string path)
    {
        int[] slashes = [path.IndexOf('/'), path.LastIndexOf('/')];
        return !path.StartsWith("/", StringComparison.Ordinal) && slashes.Distinct().Any(slash => IsFile(c, path.Substring(0, slash)));
    }

    private static bool IsFile(HostCall c, string name) =>
        c.Files.Close(c.Files.Open(name, FileMode.Open, FileAccess.Read, appends: false));
}
