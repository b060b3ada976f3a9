using System.Runtime.CompilerServices;

namespace AsmDsl.Simulation;

// Moves pages to flat memory and back.
internal sealed partial class AddressSpace
{
    /// <summary>Uses flat memory until <see cref="Unflatten"/>, and says whether the host had any to give.</summary>
    public bool TryFlatten()
    {
        flat = FlatMemory.TryReserve();
        if (flat is null)
        {
            return false;
        }

        var cached = Cache;
        FlushCache();
        foreach (var entry in cached)
        {
            if (entry.ReadTag != PageCacheEntry.NoPage)
            {
                Keep(entry.ReadTag, entry.Page, Image.AccessAt(entry.ReadTag));
            }
        }

        return true;
    }

    /// <summary>Gives back any flat memory. The pages that it held go to the cache.</summary>
    public void Unflatten()
    {
        using var leaving = flat;
        if (leaving is null)
        {
            return;
        }

        WriteBackAll(leaving);
        flat = null;
        foreach (var start in leaving.Pages)
        {
            Keep(start, ArrayOf(start), Image.AccessAt(start));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsInFlatMemory(ulong address) => flat is not null && flat.RightsAt(address) != PageRights.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsQuickInFlatMemory(ulong address, int cells, PageRights needed) =>
        flat is not null && flat.RightsAt(address) >= needed && TagOf(address, cells) == (address & ~offsetMask) && Watcher is null;

    /// <summary>What the page that holds an address has in it now.</summary>
    private Span<byte> ContentsOf(ulong address) => IsInFlatMemory(address) ? flat!.PageOf(address) : ArrayOf(address);

    /// <summary>Brings a page's array up to date.</summary>
    private void WriteBack(ulong start)
    {
        if (IsInFlatMemory(start) && written?.GetValueOrDefault(start) is { } page)
        {
            flat!.PageOf(start).CopyTo(page);
        }
    }

    private void WriteBackAll(FlatMemory memory)
    {
        foreach (var start in memory.Pages)
        {
            WriteBack(start);
        }
    }

    private void EmptyFlatMemory()
    {
        if (flat is not null)
        {
            WriteBackAll(flat);
            flat.Clear();
        }
    }
}
