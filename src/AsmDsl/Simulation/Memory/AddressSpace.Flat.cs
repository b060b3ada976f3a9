using System.Runtime.CompilerServices;
using AsmDsl.Execution;

namespace AsmDsl.Simulation;

// Moves pages to flat memory and back.
//
// - While flat memory has a page, that copy is the true one, and the page's array may be out of date.
// - It has every readable page that is the image's or the machine's own. The rest are zeros, as it is where it has no page. So any
//   address in one of ImagePages.ReadableRangeAround's ranges may be read from it without a look at its table.
// - Whatever would break those rules, or hands the arrays out, first ends flat memory for the whole machine.
internal sealed partial class AddressSpace
{
    private FlatMemory? flat;
    private Action? endFlatMemory;

    public bool IsFlat => flat is not null;

    /// <inheritdoc cref="FlatMemory.Origin"/>
    public nint Origin => flat!.Origin;

    /// <summary>The most pages that <see cref="TryFlatten"/> would have to copy.</summary>
    public int PageCount => Image.PageStarts.Count + (written?.Count ?? 0);

    /// <summary>Uses flat memory until <see cref="Unflatten"/>, if it can.</summary>
    /// <param name="end">Unflattens all the machine's spaces.</param>
    public bool TryFlatten(Action end)
    {
        var hasDeviceInRange = devices is not null && devices.Exists(device => Image.HasReadableRangeIn(device.Start, device.Length));
        flat = Scrambler is null && !hasDeviceInRange ? FlatMemory.TryReserve() : null;
        if (flat is null)
        {
            return false;
        }

        endFlatMemory = end;
        FlushCache();
        foreach (var start in Image.PageStarts)
        {
            AdmitToFlatMemory(start);
        }

        foreach (var (start, _) in written ?? [])
        {
            AdmitToFlatMemory(start);
        }

        return true;
    }

    /// <summary>Gives back any flat memory.</summary>
    public void Unflatten()
    {
        foreach (var start in flat?.Pages ?? [])
        {
            WriteBack(start);
        }

        flat?.Dispose();
        flat = null;
        endFlatMemory = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsInFlatMemory(ulong address) => flat is not null && flat.RightsAt(address) != PageRights.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsQuickInFlatMemory(ulong address, int cells, PageRights needed) =>
        flat is not null && flat.RightsAt(address) >= needed && TagOf(address, cells) == (address & ~offsetMask) && Watcher is null;

    /// <summary>What the page that holds an address has in it now.</summary>
    private Span<byte> ContentsOf(ulong address) => IsInFlatMemory(address) ? flat!.PageOf(address) : ArrayOf(address);

    /// <summary>Puts a page in flat memory, if there is any and the page may be there, or else brings its rights up to date.</summary>
    private void AdmitToFlatMemory(ulong start)
    {
        if (flat is null || SharesPageWithDevice(start))
        {
            return;
        }

        var allowed = Image.AccessAt(start);
        if ((allowed & MemoryAccess.Read) != 0)
        {
            var page = ArrayOf(start);
            flat.Admit(start, page, IsWritable(start, page, allowed) ? PageRights.ReadWrite : PageRights.Read);
        }
    }

    /// <summary>Brings a page's array up to date.</summary>
    private void WriteBack(ulong start)
    {
        if (IsInFlatMemory(start) && written is not null && written.TryGetValue(start, out var page))
        {
            flat!.PageOf(start).CopyTo(page);
        }
    }
}
