namespace AsmDsl.Machines.Sparc;

/// <summary>The file calls that SunOS and Linux share, numbers and flags included. A failure is the negation of its error number.</summary>
internal static class SystemCalls
{
    private const int NoSuchFile = -CErrors.NoSuchFile, BadDescriptor = -CErrors.BadDescriptor, Exists = -CErrors.Exists, CannotSeek = -CErrors.CannotSeek;
    private const int Appends = 0x8, Creates = 0x200, Truncates = 0x400, IsExclusive = 0x800;

    public static long Read(CCall c) => c.Files[c.Word()] is { CanRead: true } file ? c.Read(file, c.Word(), c.Word(), file.IsTerminal) : BadDescriptor;

    public static long Write(CCall c) => c.Files[c.Word()] is { CanWrite: true } file ? c.Write(file, c.Word(), c.Word()) : BadDescriptor;

    public static long Open(CCall c) => Open(c, c.Text(), c.Int());

    public static long Create(CCall c) => Open(c, c.Text(), 1 | Creates | Truncates);

    public static long Close(CCall c) => c.Files.Close(c.Word()) ? 0 : BadDescriptor;

    public static long Seek(CCall c) =>
        c.Files[c.Word()] is not { } file ? BadDescriptor : file.Seek(c.Int(), c.Int()) is >= 0 and var position ? position : CannotSeek;

    private static long Open(CCall c, string name, int flags)
    {
        var access = (flags & 3) switch { 0 => FileAccess.Read, 1 => FileAccess.Write, _ => FileAccess.ReadWrite };
        var mode = (flags & (Creates | Truncates | IsExclusive)) switch
        {
            Creates | IsExclusive or Creates | IsExclusive | Truncates => FileMode.CreateNew,
            Creates | Truncates => FileMode.Create,
            Creates => FileMode.OpenOrCreate,
            Truncates => FileMode.Truncate,
            _ => FileMode.Open,
        };
        return c.Files.Open(name, mode, access, (flags & Appends) != 0) is >= 0 and var descriptor ? descriptor : mode == FileMode.CreateNew ? Exists : NoSuchFile;
    }
}
