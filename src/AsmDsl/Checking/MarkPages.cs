using System.Collections.Concurrent;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>The marks that an image's data space starts with, worked out a page at a time from its source map.</summary>
internal sealed class MarkPages(MemorySpace marks, Image image) : ImagePages(marks, image, [])
{
    /// <summary>How far below a block of reserved cells a stack that lives in it is looked for.</summary>
    public const int StackReach = 256;

    private static readonly byte[] AllForbidden = [.. Enumerable.Repeat((byte)Marks.Forbidden, PageBytes)];

    private readonly ConcurrentDictionary<ulong, byte[]> pages = [];
    private readonly Image image = image;
    private readonly MemorySpace data = image.Machine.DataSpace;
    private readonly Heap? heap = image.Machine.CreateEnvironment().Allocations;

    /// <summary>Whether a cell has a value when the image is loaded. Space that is merely reserved has one only in sections of data.</summary>
    public static bool StartsSet(Image image, ulong address) => address < image.Machine.ClearLowMemory
        || (image.SegmentAt(image.Machine.DataSpace, address) is { } segment
            && (segment.Kind != SectionKind.Code || image.SourceMap.Find(segment.Space, address)?.Kind != ContentKind.Reserved));

    public override byte[] PageAt(ulong start) =>
        start < image.Machine.ClearLowMemory || image.Segments.Any(segment => Touches(segment, start)) ? pages.GetOrAdd(start, Make)
        : heap?.Covers(start) == true ? AllForbidden
        : base.PageAt(start);

    private bool Touches(Segment segment, ulong start) => segment.Space == data && segment.Address < start + PageBytes + StackReach && segment.End > start;

    private byte[] Make(ulong start)
    {
        var page = new byte[PageBytes];
        var reservedAhead = ulong.MaxValue;
        for (var i = PageBytes + StackReach - 1; i >= 0; i--)
        {
            var address = start + (ulong)i;
            var entry = image.SourceMap.Find(data, address);
            var marks = (StartsSet(image, address) ? Marks.Set : 0)
                | (entry?.Kind == ContentKind.Instruction && !image.Machine.ModifiesOwnCode ? Marks.Code : 0)
                | (entry?.Kind is ContentKind.Data or ContentKind.Instruction || reservedAhead - address <= StackReach ? Marks.BeyondStack : 0);
            reservedAhead = entry is { Kind: ContentKind.Reserved } reserved && reserved.Address == address ? address : reservedAhead;
            if (i < PageBytes)
            {
                page[i] = (byte)marks;
            }
        }

        return page;
    }
}
