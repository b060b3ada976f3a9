namespace AsmDsl.Machines.Shared.Unix;

/// <summary>The Unix calls on files. Each takes its arguments from the call. A failure is the negation of its error number.</summary>
internal static class SystemCalls
{
    public static long Read(HostCall c) =>
        c.Files[c.Word()] is { CanRead: true } file ? c.Read(file, c.Word(), c.Word(), file.IsTerminal) : -ErrorNumbers.BadDescriptor;

    public static long Write(HostCall c) =>
        c.Files[c.Word()] is { CanWrite: true } file ? c.Write(file, c.Word(), c.Word()) : -ErrorNumbers.BadDescriptor;

    public static long Open(HostCall c) => Open(c, c.Text(), c.Int());

    public static long Create(HostCall c)
    {
        var bits = c.Process.OpenFlags;
        return Open(c, c.Text(), OpenFlags.WriteOnly | bits.Create | bits.Truncate);
    }

    public static long Close(HostCall c) => c.Files.Close(c.Word()) ? 0 : -ErrorNumbers.BadDescriptor;

    public static long Seek(HostCall c)
    {
        if (c.Files[c.Word()] is not { } file)
        {
            return -ErrorNumbers.BadDescriptor;
        }

        var position = file.Seek(offset: c.Int(), whence: c.Int());
        return position >= 0 ? position : -ErrorNumbers.CannotSeek;
    }

    private static long Open(HostCall c, string name, int flags)
    {
        var bits = c.Process.OpenFlags;
        var mode = bits.ModeOf(flags);
        var descriptor = c.Files.Open(name, mode, OpenFlags.AccessOf(flags), appends: (flags & bits.Append) != 0);
        if (descriptor >= 0)
        {
            return descriptor;
        }

        return mode == FileMode.CreateNew ? -ErrorNumbers.Exists : -ErrorNumbers.NoSuchFile;
    }
}
