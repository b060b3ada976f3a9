using System.Collections.Concurrent;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>The <see cref="ShadowFlags"/> that an image's data starts with, worked out a page at a time from its source map.</summary>
internal sealed class ShadowPages(MemorySpace shadow, Image image) : ImagePages(shadow, image, [])
{
    /// <summary>How far below a block of reserved cells a stack that lives in it is looked for.</summary>
    public const int StackReach = 256;

    private static readonly byte[] AllForbidden = [.. Enumerable.Repeat((byte)ShadowFlags.Forbidden, PageBytes)];

    private readonly ConcurrentDictionary<ulong, byte[]> pages = [];
    private readonly Image image = image;
    private readonly MemorySpace data = image.Machine.DataSpace;
    private readonly Heap? heap = image.Machine.CreateEnvironment().Allocations;
    private readonly MemoryRegion[] readOnly = [.. image.Machine.Regions(image).Where(region => region.IsReadOnly)];

    /// <summary>Whether a cell has a value when the image is loaded. Space that is merely reserved has one only among data.</summary>
    public static bool StartsSet(Image image, ulong address)
    {
        if (address < image.Machine.ClearLowMemory)
        {
            return true;
        }

        return image.SegmentAt(image.Machine.DataSpace, address) switch
        {
            null => false,
            { Kind: SectionKind.Code } code => image.SourceMap.Find(code.Space, address)?.Kind != ContentKind.Reserved,
            _ => true,
        };
    }

    public override byte[] PageAt(ulong start)
    {
        if (start < image.Machine.ClearLowMemory || image.Segments.Any(segment => Affects(segment, start)))
        {
            return pages.GetOrAdd(start, CreatePage);
        }

        return heap is not null && heap.Covers(start) ? AllForbidden : base.PageAt(start);
    }

    private bool Affects(Segment segment, ulong pageStart)
    {
        var isNear = segment.Address < pageStart + PageBytes + StackReach && segment.End > pageStart;
        return isNear && segment.Space == data;
    }

    private byte[] CreatePage(ulong start)
    {
        // From beyond the page downwards, so that the next reserved block above each cell is known.
        var page = new byte[PageBytes];
        var reservedAbove = ulong.MaxValue;
        for (var i = PageBytes + StackReach - 1; i >= 0; i--)
        {
            var address = start + (ulong)i;
            var entry = image.SourceMap.Find(data, address);
            if (i < PageBytes)
            {
                page[i] = (byte)FlagsOf(address, entry?.Kind, isBelowReserved: reservedAbove - address <= StackReach);
            }

            if (entry is { Kind: ContentKind.Reserved } && entry.Address == address)
            {
                reservedAbove = address;
            }
        }

        return page;
    }

    private ShadowFlags FlagsOf(ulong address, ContentKind? content, bool isBelowReserved)
    {
        var flags = StartsSet(image, address) ? ShadowFlags.Set : ShadowFlags.None;
        var isReadOnly = Array.Exists(readOnly, region => region.Contains(address));
        if (isReadOnly || (content == ContentKind.Instruction && !image.Machine.ModifiesOwnCode))
        {
            flags |= ShadowFlags.Code;
        }

        if (isBelowReserved || content is ContentKind.Data or ContentKind.Instruction)
        {
            flags |= ShadowFlags.BeyondStack;
        }

        return flags;
    }
}
