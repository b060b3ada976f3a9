namespace AsmDsl.Machines.Shared.Unix;

/// <summary>The bits of <c>O_APPEND</c>, <c>O_CREAT</c>, <c>O_TRUNC</c> and <c>O_EXCL</c>, which differ between systems.</summary>
internal sealed record OpenFlags(int Append, int Create, int Truncate, int Exclusive)
{
    /// <summary><c>O_WRONLY</c>, which is the same everywhere.</summary>
    public const int WriteOnly = 1;

    /// <summary>Those of Linux on most processors, among them x86, ARM and PowerPC.</summary>
    public static OpenFlags Linux { get; } = new(Append: 0x400, Create: 0x40, Truncate: 0x200, Exclusive: 0x80);

    public static FileAccess AccessOf(int flags) => (flags & 3) switch
    {
        0 => FileAccess.Read,
        WriteOnly => FileAccess.Write,
        _ => FileAccess.ReadWrite,
    };

    public FileMode ModeOf(int flags) =>
        (Creates: (flags & Create) != 0, Truncates: (flags & Truncate) != 0, IsExclusive: (flags & Exclusive) != 0) switch
        {
            { Creates: true, IsExclusive: true } => FileMode.CreateNew,
            { Creates: true, Truncates: true } => FileMode.Create,
            { Creates: true } => FileMode.OpenOrCreate,
            { Truncates: true, IsExclusive: false } => FileMode.Truncate,
            _ => FileMode.Open,
        };
}
