using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>One space of one machine's memory.</summary>
/// <remarks>
/// <para>
/// It is sparse: a page is the image's, or all zeros, until it is first written. A direct-mapped cache of pages is the quick path for
/// both tiers. The cache starts tiny, so that a fresh machine is cheap, and grows with its misses. A page is cached only if its accesses
/// need no attention, so never while there is a device in it, and for writing only once it is the machine's own.
/// </para>
/// <para>
/// During a long run, <see cref="FlatMemory"/> takes the place of the cache, which then stays empty.
/// </para>
/// </remarks>
internal sealed partial class AddressSpace
{
    private const int FirstCacheSize = 8;
    private const int LastCacheSize = 1 << 15;

    private readonly MemoryBudget budget;
    private readonly int pageShift;
    private readonly ulong offsetMask;
    private Dictionary<ulong, byte[]>? written;
    private List<Attachment>? devices;
    private int evictions;

    // No page below this is the machine's own. That settles most questions about code, which lies below data.
    private ulong firstOwnPage = ulong.MaxValue;

    // The page that an instruction was last checked against, and its first address. Code is seldom in the cache of data pages.
    private byte[] codePage = [];
    private ulong codeStart = PageCacheEntry.NoPage;

    public AddressSpace(ImagePages image, MemoryBudget budget)
    {
        Image = image;
        Space = image.Space;
        this.budget = budget;
        pageShift = image.PageShift;
        offsetMask = image.OffsetMask;
        Cache = EmptyCache();
    }

    public ImagePages Image { get; }

    public MemorySpace Space { get; }

    public PageCacheEntry[] Cache { get; private set; }

    /// <summary>Goes up with every store that compiled code did not make itself.</summary>
    public long Version { get; private set; }

    /// <summary>Whether a load or store has gone to a device that is not on the board, and so is in no snapshot.</summary>
    public bool HasUsedDevice { get; private set; }

    /// <summary>The machine's own pages, by first address.</summary>
    public IEnumerable<KeyValuePair<ulong, byte[]>> WrittenPages
    {
        get
        {
            endFlatMemory?.Invoke();
            return written ?? [];
        }
    }

    /// <summary>Fills in the cells of a fresh page that have no value. While it is set, no page is shared with the image.</summary>
    public IScrambler? Scrambler { get; init; }

    /// <summary>Is told of each load and store that compiled code does not make itself: see <see cref="ObservedPlaces"/>.</summary>
    public MemoryWatcher? Watcher { get; set; }

    public static PageCacheEntry[] EmptyCache(int size = FirstCacheSize)
    {
        var cache = new PageCacheEntry[size];
        foreach (ref var entry in cache.AsSpan())
        {
            entry.Invalidate();
        }

        return cache;
    }

    public ulong Load(ulong address, int cells)
    {
        address &= Space.AddressMask;
        ref var entry = ref EntryFor(address);
        var isQuick = entry.ReadTag == TagOf(address, cells) && Watcher is null;
        return isQuick ? Get(entry.Page, address, cells) : LoadUncached(address, cells);
    }

    public void Store(ulong address, ulong value, int cells)
    {
        Version++;
        address &= Space.AddressMask;
        ref var entry = ref EntryFor(address);
        if (entry.WriteTag == TagOf(address, cells) && Watcher is null)
        {
            Put(entry.Page, address, value, cells);
        }
        else if (IsQuickInFlatMemory(address, cells, PageRights.ReadWrite))
        {
            Put(flat!.PageOf(address), address, value, cells);
        }
        else
        {
            StoreSlowly(address, value, cells);
        }
    }

    public void Exchange(ulong first, ulong second)
    {
        var one = Load(first, 1);
        var other = Load(second, 1);

        // Cells that stay the same are left alone, and so is the code that was compiled from them.
        if (one != other)
        {
            Store(first, other, 1);
            Store(second, one, 1);
        }
    }

    /// <summary>Whether the page that starts at an address is still the image's own array.</summary>
    public bool Shares(ulong start, byte[] imagePage) => (start < firstOwnPage && Scrambler is null) || ArrayOf(start) == imagePage;

    public ulong Fetch(ulong address, int cells) => LoadSlowly(address & Space.AddressMask, cells, MemoryAccess.Fetch);

    /// <summary>The page that holds an address, to look at now, whatever the program may do with it.</summary>
    public byte[] PageOf(ulong address)
    {
        WriteBack(address & ~offsetMask);
        return ArrayOf(address);
    }

    /// <summary>Reads without faults or devices, as a debugger does.</summary>
    public ulong Peek(ulong address, int cells = 1)
    {
        ulong value = 0;
        for (var i = cells - 1; i >= 0; i--)
        {
            var at = AddressOfCell(address, cells, i);
            value = (value << Space.CellBits) | Get(ContentsOf(at), at, 1);
        }

        return value;
    }

    /// <summary>Writes without devices or regard to what the program may do, as a debugger does.</summary>
    public void Poke(ulong address, ulong value, int cells = 1)
    {
        Version++;
        for (var i = 0; i < cells; i++)
        {
            var at = AddressOfCell(address, cells, i);
            var page = OwnPage(at & ~offsetMask);
            Put(IsInFlatMemory(at) ? flat!.PageOf(at) : page, at, value & Bits.Mask(Space.CellBits), 1);
            value >>= Space.CellBits;
        }
    }

    /// <summary>The address of one of the cells of a value, counting from its least significant.</summary>
    public ulong AddressOfCell(ulong address, int cells, int index) =>
        (address + (ulong)(Space.IsBigEndian ? cells - 1 - index : index)) & Space.AddressMask;

    /// <summary>Whether an instruction's bytes are still at its address, given the image's page that it lies in, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HoldsCode(ulong address, byte[]? imagePage, byte[] bytes) =>
        (codePage == imagePage && codeStart == (address & ~offsetMask)) || CompareCode(address, bytes);

    /// <summary>Whether memory from an address holds these bytes of cell storage.</summary>
    public bool Holds(ulong address, ReadOnlySpan<byte> bytes)
    {
        while (true)
        {
            var room = ContentsOf(address)[ByteOffsetOf(address)..];
            if (bytes.Length <= room.Length)
            {
                return room.StartsWith(bytes);
            }

            if (!bytes.StartsWith(room))
            {
                return false;
            }

            bytes = bytes[room.Length..];
            address = ((address | offsetMask) + 1) & Space.AddressMask;
        }
    }

    /// <summary>The storage of some cells.</summary>
    public byte[] Copy(ulong address, int cells)
    {
        var bytes = new byte[cells * Space.CellBytes];
        for (var i = 0; i < cells; i++)
        {
            var at = (address + (ulong)i) & Space.AddressMask;
            ContentsOf(at).Slice(ByteOffsetOf(at), Space.CellBytes).CopyTo(bytes.AsSpan(i * Space.CellBytes));
        }

        return bytes;
    }

    public void Attach(ulong start, ulong length, IDevice device)
    {
        devices ??= [];
        devices.RemoveAll(other => other.Start == start && other.Length == length);

        // Where devices overlap, the latest answers.
        devices.Insert(0, new Attachment(start, length, device));
        endFlatMemory?.Invoke();
        FlushCache();
    }

    public bool HasDeviceAt(ulong address) => DeviceAt(address & Space.AddressMask) is not null;

    public Dictionary<ulong, byte[]> CopyPages() => Clone(WrittenPages);

    /// <summary>Makes copies of some pages the only ones that have been written.</summary>
    public void ReplacePages(IEnumerable<KeyValuePair<ulong, byte[]>> pages)
    {
        endFlatMemory?.Invoke();
        written = Clone(pages);
        firstOwnPage = 0;
        codeStart = PageCacheEntry.NoPage;
        FlushCache();
        Version++;
    }

    private static Dictionary<ulong, byte[]> Clone(IEnumerable<KeyValuePair<ulong, byte[]>> pages) =>
        pages.ToDictionary(page => page.Key, page => (byte[])page.Value.Clone());

    private bool CompareCode(ulong address, byte[] bytes)
    {
        if (codeStart != (address & ~offsetMask))
        {
            codePage = ArrayOf(address);
            codeStart = address & ~offsetMask;
        }

        var room = codePage.AsSpan(ByteOffsetOf(address));
        return room.Length >= bytes.Length && flat is null ? room.StartsWith(bytes) : Holds(address, bytes);
    }

    private void FlushCache() => Cache = EmptyCache(Cache.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ByteOffsetOf(ulong address) => (int)(address & offsetMask) * Space.CellBytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref PageCacheEntry EntryFor(ulong address) => ref Cache[(int)(address >> pageShift) & (Cache.Length - 1)];

    /// <summary>Equals the tag of the address's page only if the access is aligned and ends in that page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong TagOf(ulong address, int cells) =>
        ((address + (ulong)(cells - 1)) & ~offsetMask) | (address & Space.AlignmentMask(cells));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Get(Span<byte> page, ulong address, int cells) =>
        cells == 1 && Space.CellBytes == 1 ? page[ByteOffsetOf(address)] : GetBytes(page, address, cells);

    private ulong GetBytes(Span<byte> page, ulong address, int cells)
    {
        var bytes = page[ByteOffsetOf(address)..];
        return (Space.CellBytes, cells) switch
        {
            (1, 2) => Space.IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            (1, 3) when Space.IsBigEndian => (ulong)((bytes[0] << 16) | (bytes[1] << 8) | bytes[2]),
            (1, 4) => Space.IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            (1, 8) => Space.IsBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(bytes) : BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            (2, 1) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            (4, 1) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            (8, 1) => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            _ => Peek(address, cells),
        };
    }

    private void Put(Span<byte> page, ulong address, ulong value, int cells)
    {
        var cellBytes = Space.CellBytes;
        var bytes = page.Slice(ByteOffsetOf(address), cells * cellBytes);
        switch (cellBytes, cells)
        {
            case (2, 1):
                BinaryPrimitives.WriteUInt16LittleEndian(bytes, (ushort)value);
                return;
            case (4, 1):
                BinaryPrimitives.WriteUInt32LittleEndian(bytes, (uint)value);
                return;
            case (8, 1):
                BinaryPrimitives.WriteUInt64LittleEndian(bytes, value);
                return;
            case (1, 4):
                var word = Space.IsBigEndian ? BinaryPrimitives.ReverseEndianness((uint)value) : (uint)value;
                BinaryPrimitives.WriteUInt32LittleEndian(bytes, word);
                return;
            case (1, 8):
                BinaryPrimitives.WriteUInt64LittleEndian(bytes, Space.IsBigEndian ? BinaryPrimitives.ReverseEndianness(value) : value);
                return;
        }

        // The cells are in the machine's order, and the bytes within a cell are little-endian.
        for (var i = 0; i < cells; i++)
        {
            var first = (Space.IsBigEndian ? cells - 1 - i : i) * cellBytes;
            for (var at = first; at < first + cellBytes; at++)
            {
                bytes[at] = (byte)value;
                value >>= 8;
            }
        }
    }

    /// <summary>The array of the page that holds an address, which is out of date if flat memory has that page.</summary>
    private byte[] ArrayOf(ulong address)
    {
        ref var entry = ref EntryFor(address);
        var start = address & ~offsetMask;
        if (entry.ReadTag == start)
        {
            return entry.Page;
        }

        if (written is not null && written.TryGetValue(start, out var page))
        {
            return page;
        }

        return Scrambler is null ? Image.PageAt(start) : OwnPage(start);
    }

    private ulong LoadUncached(ulong address, int cells) => IsQuickInFlatMemory(address, cells, PageRights.Read)
        ? Get(flat!.PageOf(address), address, cells)
        : LoadSlowly(address, cells, MemoryAccess.Read);

    private ulong LoadSlowly(ulong address, int cells, MemoryAccess access)
    {
        CheckAlignment(address, cells, access);
        if (DeviceAt(address) is var (device, offset))
        {
            HasUsedDevice |= device is not IBoardPort;
            return device.Load(offset, cells);
        }

        Admit(address, cells, access);
        var value = Peek(address, cells);
        if (access == MemoryAccess.Read)
        {
            Watcher?.Invoke(address, cells, access, value, value);
        }

        return value;
    }

    private void StoreSlowly(ulong address, ulong value, int cells)
    {
        CheckAlignment(address, cells, MemoryAccess.Write);
        if (DeviceAt(address) is var (device, offset))
        {
            HasUsedDevice |= device is not IBoardPort;
            device.Store(offset, value, cells);
            return;
        }

        Admit(address, cells, MemoryAccess.Write);
        Watcher?.Invoke(address, cells, MemoryAccess.Write, Peek(address, cells), value & Bits.Mask(Space.WidthOf(cells)));
        Poke(address, value, cells);
    }

    private void CheckAlignment(ulong address, int cells, MemoryAccess access)
    {
        if ((address & Space.AlignmentMask(cells)) != 0)
        {
            throw MemoryFaults.Misaligned(Space, address, cells, access);
        }
    }

    private (IDevice Device, ulong Offset)? DeviceAt(ulong address)
    {
        foreach (var (start, length, device) in CollectionsMarshal.AsSpan(devices))
        {
            if (address - start < length)
            {
                return (device, address - start);
            }
        }

        return null;
    }

    /// <summary>Checks that the program may use some cells that way, and caches their page.</summary>
    private void Admit(ulong address, int cells, MemoryAccess access)
    {
        var start = address & ~offsetMask;
        var allowed = Image.AccessAt(start);
        var lastStart = (address + (ulong)(cells - 1)) & Space.AddressMask & ~offsetMask;
        var allowedThroughout = lastStart == start ? allowed : allowed & Image.AccessAt(lastStart);
        if ((allowedThroughout & access) == 0)
        {
            throw MemoryFaults.Forbidden(Image, address, access);
        }

        if (SharesPageWithDevice(start))
        {
            return;
        }

        var page = access == MemoryAccess.Write ? OwnPage(start) : ArrayOf(start);
        if (flat is not null)
        {
            AdmitToFlatMemory(start);
            return;
        }

        GrowCacheIfCrowded(start);
        EntryFor(start) = new PageCacheEntry
        {
            Page = page,
            ReadTag = (allowed & MemoryAccess.Read) != 0 ? start : PageCacheEntry.NoPage,
            WriteTag = IsWritable(start, page, allowed) ? start : PageCacheEntry.NoPage,
        };
    }

    private bool IsWritable(ulong start, byte[] page, MemoryAccess allowed) =>
        (allowed & MemoryAccess.Write) != 0 && page != Image.PageAt(start);

    /// <summary>Grows the cache once it has had more evictions than it has entries.</summary>
    private void GrowCacheIfCrowded(ulong arriving)
    {
        var resident = EntryFor(arriving).ReadTag;
        if (resident == PageCacheEntry.NoPage || resident == arriving)
        {
            return;
        }

        evictions++;
        if (evictions > Cache.Length && Cache.Length < LastCacheSize)
        {
            Cache = EmptyCache(Cache.Length * 4);
            evictions = 0;
        }
    }

    private bool SharesPageWithDevice(ulong start) =>
        devices is not null && devices.Exists(device => device.Start <= (start | offsetMask) && device.Start + device.Length > start);

    /// <summary>The machine's own copy of a page, which is made at the first need.</summary>
    private byte[] OwnPage(ulong start)
    {
        written ??= [];
        if (!written.TryGetValue(start, out var page))
        {
            budget.Take(ImagePages.PageBytes);
            page = GC.AllocateUninitializedArray<byte>(ImagePages.PageBytes);
            Image.PageAt(start).CopyTo(page, 0);
            Scrambler?.FillPage(start, page);
            written[start] = page;
            firstOwnPage = Math.Min(firstOwnPage, start);
            codeStart = PageCacheEntry.NoPage;
            EntryFor(start).Invalidate();
            AdmitToFlatMemory(start);
        }

        return page;
    }

    private sealed record Attachment(ulong Start, ulong Length, IDevice Device);
}
