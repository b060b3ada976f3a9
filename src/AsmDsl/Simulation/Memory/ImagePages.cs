using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>One space of an image, cut into pages that all its machines share until they write to them.</summary>
internal class ImagePages
{
    public const int PageBytes = 4096;

    private static readonly byte[] Zeros = new byte[PageBytes];

    private readonly Dictionary<ulong, byte[]> pages = [];
    private readonly byte[] blankPage = Zeros;

    public ImagePages(MemorySpace space, Image image, MemoryRegion[] regions)
    {
        Space = space;
        Regions = Array.FindAll(regions, region => region.Space == space);
        PageShift = BitOperations.Log2((uint)(PageBytes / space.CellBytes));
        OffsetMask = (1UL << PageShift) - 1;
        if (space.Blank != 0)
        {
            blankPage = new byte[PageBytes];
            Array.Fill(blankPage, space.Blank);
        }

        foreach (var segment in image.Segments)
        {
            if (segment.Space == space)
            {
                Add(segment);
            }
        }
    }

    public MemorySpace Space { get; }

    public MemoryRegion[] Regions { get; }

    /// <summary>The number of bits of an address that are its offset in its page.</summary>
    public int PageShift { get; }

    public ulong OffsetMask { get; }

    /// <summary>The first address of each page that the image has contents for.</summary>
    public IReadOnlyCollection<ulong> PageStarts => pages.Keys;

    /// <summary>The first address of the page that holds an address.</summary>
    public ulong StartOf(ulong address) => address & ~OffsetMask;

    /// <summary>Whether some cells end in the page that they start in.</summary>
    public bool FitsInPage(ulong address, int cells) => (address & OffsetMask) + (ulong)cells <= OffsetMask + 1;

    /// <summary>The page that starts at an address. It must not be written.</summary>
    public virtual byte[] PageAt(ulong start) => pages.TryGetValue(start, out var page) ? page : blankPage;

    /// <summary>What the page that starts at an address may be used for.</summary>
    public MemoryAccess AccessAt(ulong start)
    {
        var access = Regions.Length == 0 ? MemoryAccess.All : MemoryAccess.None;
        foreach (var region in Regions)
        {
            var startsInPage = region.Length > 0 && StartOf(region.Start) == start;
            if (startsInPage || region.Contains(start))
            {
                access |= region.Access;
            }
        }

        return access;
    }

    /// <summary>The pages around an address that adjoining regions let the program read. Null in a space without regions.</summary>
    public AddressRange? ReadableRangeAround(ulong address)
    {
        var ranges = ReadableRanges();
        var whole = ranges.Find(range => range.Contains(address));
        while (whole is not null && ranges.Find(range => range.Extends(whole)) is { } next)
        {
            whole = new AddressRange(Math.Min(whole.Start, next.Start), Math.Max(whole.End, next.End));
        }

        return whole;
    }

    /// <summary>How far every page that may be read is from both ends of the space. Zero in a space without regions.</summary>
    public ulong MeasureMargin()
    {
        var margin = Regions.Length == 0 ? 0 : Space.AddressMask;
        foreach (var range in ReadableRanges())
        {
            margin = Math.Min(margin, Math.Min(range.Start, Space.AddressMask + 1 - range.End));
        }

        return margin;
    }

    /// <summary>Whether some addresses reach into any range that <see cref="ReadableRangeAround"/> can give.</summary>
    public bool HasReadableRangeIn(ulong start, ulong length) =>
        ReadableRanges().Exists(range => start < range.End && start + length > range.Start);

    private List<AddressRange> ReadableRanges() =>
    [
        .. Regions.Where(region => region.Length > 0 && (region.Access & MemoryAccess.Read) != 0).Select(region =>
            new AddressRange(StartOf(region.Start), Math.Min((region.Start + region.Length - 1) | OffsetMask, Space.AddressMask) + 1)),
    ];

    private void Add(Segment segment)
    {
        var rest = segment.Cells.Bytes.AsSpan(0, segment.Cells.Count * Space.CellBytes);
        for (var address = segment.Address; !rest.IsEmpty; address = (address | OffsetMask) + 1)
        {
            if (!pages.TryGetValue(StartOf(address), out var page))
            {
                page = [.. blankPage];
                pages[StartOf(address)] = page;
            }

            var room = page.AsSpan((int)(address & OffsetMask) * Space.CellBytes);
            var count = Math.Min(room.Length, rest.Length);
            rest[..count].CopyTo(room);
            rest = rest[count..];
        }
    }
}
