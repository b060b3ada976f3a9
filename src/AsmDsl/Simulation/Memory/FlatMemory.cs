using System.Runtime.InteropServices;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>A whole address space laid out in the host's, so that compiled code finds a cell at its address from an origin.</summary>
/// <remarks>
/// <para>
/// The reservation covers every 32-bit address and a page more, so no address that a program can form leads out of it. The host gives
/// it memory only where it is touched. Below the origin, where no address reaches, is a table with the <see cref="PageRights"/> of each
/// page. An access tests its page's entry first. The address of the cells does not depend on that entry, so the host does both at once.
/// </para>
/// <para>
/// The table is eight times as long as there are pages, and all but the first part stays zero. Compiled code rotates the low bits of an
/// address to the top of its index, so the same test also refuses a misaligned access.
/// </para>
/// </remarks>
internal sealed unsafe partial class FlatMemory : IDisposable
{
    public const int PageShift = 12;

    /// <summary>The length of the table, which ends at the origin.</summary>
    public const int TableBytes = 8 << (32 - PageShift);

    private const ulong ReservedBytes = TableBytes + (1UL << 32) + ImagePages.PageBytes;

    // Linux's PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, MADV_NOHUGEPAGE and MAP_FAILED.
    private const int ReadAndWrite = 0x3;
    private const int PrivateZeros = 0x4022;
    private const int SmallPagesOnly = 15;
    private const nint Failed = -1;

    private readonly byte* table;
    private readonly List<ulong> pages = [];

    private FlatMemory(nint reservation) => table = (byte*)reservation;

    public static bool IsSupported =>
        OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64;

    /// <summary>The host's address of cell 0.</summary>
    public nint Origin => (nint)(table + TableBytes);

    /// <summary>The first address of each page that it holds.</summary>
    public IReadOnlyList<ulong> Pages => pages;

    /// <summary>Whether a space can be laid out this way. A small one does as well in the page cache.</summary>
    public static bool Suits(MemorySpace space) => space is { CellBytes: 1, Blank: 0, AddressBits: >= 24 and <= 32 };

    /// <summary>Null if the host refuses so many addresses.</summary>
    public static FlatMemory? TryReserve()
    {
        var reservation = Map(0, unchecked((nuint)ReservedBytes), ReadAndWrite, PrivateZeros, file: -1, offset: 0);
        if (reservation == Failed)
        {
            return null;
        }

        // With huge pages, a program that wrote sparsely could take far more of the host's memory than its limit.
        _ = Advise(reservation, unchecked((nuint)ReservedBytes), SmallPagesOnly);
        return new FlatMemory(reservation);
    }

    public PageRights RightsAt(ulong address) => (PageRights)table[(uint)address >> PageShift];

    /// <summary>The bytes of the page that holds an address.</summary>
    public Span<byte> PageOf(ulong address) => new(table + TableBytes + ((uint)address >> PageShift << PageShift), ImagePages.PageBytes);

    /// <summary>Takes in a page, or if it holds that already, changes only its rights.</summary>
    public void Admit(ulong start, byte[] contents, PageRights rights)
    {
        if (RightsAt(start) == PageRights.None)
        {
            pages.Add(start);

            // A page of zeros then takes none of the host's memory until it is written.
            if (contents.AsSpan().ContainsAnyExcept((byte)0))
            {
                contents.CopyTo(PageOf(start));
            }
        }

        table[(uint)start >> PageShift] = (byte)rights;
    }

    public void Dispose() => _ = Unmap((nint)table, unchecked((nuint)ReservedBytes));

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(nint address, nuint length);
}
