using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>A recently used page. A tag is the page's first address if the page may be used that way directly, and otherwise all ones.</summary>
[StructLayout(LayoutKind.Explicit, Size = Size)]
internal struct PageCacheEntry
{
    public const int Size = 32, ReadTagOffset = 8, WriteTagOffset = 16;

    [FieldOffset(0)]
    public byte[] Page;

    [FieldOffset(ReadTagOffset)]
    public ulong ReadTag;

    [FieldOffset(WriteTagOffset)]
    public ulong WriteTag;
}

/// <summary>
/// One space of one machine's memory. It is sparse: a page is the image's, or all zeros, until it is first written.
/// A direct-mapped cache of pages is the quick path for both tiers. It starts tiny, so that a fresh machine is cheap, and grows with its misses.
/// </summary>
internal sealed class AddressSpace
{
    private const int FirstCacheSize = 8, LastCacheSize = 1 << 15;
    private const ulong NoPage = ulong.MaxValue;

    private readonly MemoryBudget budget;
    private readonly int pageShift;
    private readonly ulong offsetMask;
    private Dictionary<ulong, byte[]>? written;
    private List<Attachment>? devices;
    private int misses;

    public AddressSpace(ImagePages image, MemoryBudget budget)
    {
        Image = image;
        Space = image.Space;
        this.budget = budget;
        (pageShift, offsetMask) = (image.PageShift, image.OffsetMask);
        Cache = EmptyCache(FirstCacheSize);
    }

    public ImagePages Image { get; }

    public MemorySpace Space { get; }

    public PageCacheEntry[] Cache { get; private set; }

    /// <summary>Goes up with every store that compiled code did not make itself.</summary>
    public long Version { get; private set; }

    /// <summary>Whether a load or store has gone to a device, whose state no snapshot holds.</summary>
    public bool HasUsedDevice { get; private set; }

    /// <summary>The machine's own pages, by first address.</summary>
    public IEnumerable<KeyValuePair<ulong, byte[]>> WrittenPages => written ?? [];

    /// <summary>Fills in the cells of a fresh page that have no value. While it is set, no page is shared with the image.</summary>
    public Action<ulong, byte[]>? Scramble { get; init; }

    /// <summary>Is told of each load and store that the program makes: the address, the cells, the access, and the value before and after.</summary>
    public Action<ulong, int, MemoryAccess, ulong, ulong>? Watcher
    {
        get;
        set => (field, Cache) = (value, EmptyCache(Cache.Length));
    }

    public ulong Load(ulong address, int cells)
    {
        address &= Space.AddressMask;
        ref var entry = ref EntryFor(address);
        return entry.ReadTag == TagOf(address, cells) ? Get(entry.Page, address, cells) : LoadSlowly(address, cells, MemoryAccess.Read);
    }

    public void Store(ulong address, ulong value, int cells)
    {
        Version++;
        address &= Space.AddressMask;
        ref var entry = ref EntryFor(address);
        if (entry.WriteTag == TagOf(address, cells))
        {
            Put(entry.Page, address, value, cells);
        }
        else
        {
            StoreSlowly(address, value, cells);
        }
    }

    public ulong Fetch(ulong address, int cells) => LoadSlowly(address & Space.AddressMask, cells, MemoryAccess.Fetch);

    /// <summary>The page that holds an address, to look at, whatever the program may do with it.</summary>
    public byte[] PageOf(ulong address)
    {
        ref var entry = ref EntryFor(address);
        var start = address & ~offsetMask;
        return entry.ReadTag == start ? entry.Page : written is not null && written.TryGetValue(start, out var page) ? page
            : Scramble is null ? Image.PageAt(start)
            : OwnPage(start);
    }

    /// <summary>Reads without faults or devices, as a debugger does.</summary>
    public ulong Peek(ulong address, int cells = 1)
    {
        ulong value = 0;
        for (var i = 0; i < cells; i++)
        {
            var at = (address + (ulong)(Space.IsBigEndian ? i : cells - 1 - i)) & Space.AddressMask;
            value = (value << Space.CellBits) | Get(PageOf(at), at, 1);
        }

        return value;
    }

    /// <summary>Writes without devices or regard to what the program may do, as a debugger does.</summary>
    public void Poke(ulong address, ulong value, int cells = 1)
    {
        Version++;
        for (var i = 0; i < cells; i++, value >>= Space.CellBits)
        {
            var at = (address + (ulong)(Space.IsBigEndian ? cells - 1 - i : i)) & Space.AddressMask;
            Put(OwnPage(at & ~offsetMask), at, value, 1);
        }
    }

    /// <summary>Whether memory from an address holds these bytes of cell storage.</summary>
    public bool Holds(ulong address, ReadOnlySpan<byte> bytes)
    {
        while (true)
        {
            var room = PageOf(address).AsSpan((int)(address & offsetMask) * Space.CellBytes);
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
        for (var i = 0; i < cells; i++, address = (address + 1) & Space.AddressMask)
        {
            Array.Copy(PageOf(address), (int)(address & offsetMask) * Space.CellBytes, bytes, i * Space.CellBytes, Space.CellBytes);
        }

        return bytes;
    }

    public void Attach(ulong start, ulong length, IDevice device)
    {
        (devices ??= []).RemoveAll(other => other.Start == start && other.Length == length);
        devices.Insert(0, new Attachment(start, length, device));
        Cache = EmptyCache(Cache.Length);
    }

    public Dictionary<ulong, byte[]> CopyPages() => Copy(WrittenPages);

    public void ReplacePages(Dictionary<ulong, byte[]>? pages) => (written, Cache, Version) = (Copy(pages ?? []), EmptyCache(Cache.Length), Version + 1);

    private static Dictionary<ulong, byte[]> Copy(IEnumerable<KeyValuePair<ulong, byte[]>> pages) => pages.ToDictionary(page => page.Key, page => (byte[])page.Value.Clone());

    private static PageCacheEntry[] EmptyCache(int size)
    {
        var cache = new PageCacheEntry[size];
        for (var i = 0; i < size; i++)
        {
            cache[i].ReadTag = cache[i].WriteTag = NoPage;
        }

        return cache;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref PageCacheEntry EntryFor(ulong address) => ref Cache[(int)(address >> pageShift) & (Cache.Length - 1)];

    /// <summary>Equals the tag of the address's page only if the access is aligned and ends in that page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong TagOf(ulong address, int cells) => ((address + (ulong)(cells - 1)) & ~offsetMask) | (address & Space.AlignmentMask(cells));

    private ulong Get(byte[] page, ulong address, int cells)
    {
        var bytes = page.AsSpan((int)(address & offsetMask) * Space.CellBytes);
        return (Space.CellBytes, cells) switch
        {
            (1, 1) => bytes[0],
            (1, 4) => Space.IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            (1, 8) => Space.IsBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(bytes) : BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            (2, 1) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            (4, 1) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            (8, 1) => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            _ => Peek(address, cells),
        };
    }

    private void Put(byte[] page, ulong address, ulong value, int cells)
    {
        var cellBytes = Space.CellBytes;
        var bytes = page.AsSpan((int)(address & offsetMask) * cellBytes, cells * cellBytes);
        if (cellBytes == 1 && cells is 4 or 8)
        {
            var ordered = Space.IsBigEndian ? BinaryPrimitives.ReverseEndianness(value) >> (64 - (8 * cells)) : value;
            _ = cells == 4 ? BinaryPrimitives.TryWriteUInt32LittleEndian(bytes, (uint)ordered) : BinaryPrimitives.TryWriteUInt64LittleEndian(bytes, ordered);
            return;
        }

        for (var i = 0; i < cells; i++)
        {
            for (int at = (Space.IsBigEndian ? cells - 1 - i : i) * cellBytes, end = at + cellBytes; at < end; at++, value >>= 8)
            {
                bytes[at] = (byte)value;
            }
        }
    }

    private ulong LoadSlowly(ulong address, int cells, MemoryAccess access)
    {
        CheckAlignment(address, cells, access);
        if (DeviceAt(address) is var (device, offset))
        {
            HasUsedDevice = true;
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
            HasUsedDevice = true;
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
        var last = (address + (ulong)(cells - 1)) & Space.AddressMask & ~offsetMask;
        if ((allowed & (last == start ? allowed : Image.AccessAt(last)) & access) == 0)
        {
            throw MemoryFaults.Forbidden(Image, address, access);
        }

        if (Watcher is not null || SharesPageWithDevice(start))
        {
            return;
        }

        var page = access == MemoryAccess.Write ? OwnPage(start) : PageOf(start);
        if (EntryFor(start).ReadTag is not NoPage and var evicted && evicted != start && ++misses > Cache.Length && Cache.Length < LastCacheSize)
        {
            (Cache, misses) = (EmptyCache(Cache.Length * 4), 0);
        }

        EntryFor(start) = new PageCacheEntry
        {
            Page = page,
            ReadTag = (allowed & MemoryAccess.Read) != 0 ? start : NoPage,
            WriteTag = (allowed & MemoryAccess.Write) != 0 && page != Image.PageAt(start) ? start : NoPage,
        };
    }

    private bool SharesPageWithDevice(ulong start) => devices?.Exists(device => device.Start <= (start | offsetMask) && device.Start + device.Length > start) == true;

    private byte[] OwnPage(ulong start)
    {
        if (!(written ??= []).TryGetValue(start, out var page))
        {
            budget.Take(ImagePages.PageBytes);
            written[start] = page = GC.AllocateUninitializedArray<byte>(ImagePages.PageBytes);
            Image.PageAt(start).CopyTo(page, 0);
            Scramble?.Invoke(start, page);
            EntryFor(start).ReadTag = EntryFor(start).WriteTag = NoPage;
        }

        return page;
    }

    private sealed record Attachment(ulong Start, ulong Length, IDevice Device);
}
