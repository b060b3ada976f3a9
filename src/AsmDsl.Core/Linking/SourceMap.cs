using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>Finds the statement behind an address.</summary>
internal sealed class SourceMap(IEnumerable<SourceMapEntry> entries)
{
    private readonly List<SourceMapEntry> sorted = StableOrder.By(entries.Where(entry => entry.Length > 0), ByPlace);

    /// <summary>The entries by space and address.</summary>
    public IReadOnlyList<SourceMapEntry> Entries => sorted;

    public SourceMapEntry? Find(MemorySpace space, ulong address)
    {
        // A binary search for the first entry that starts after the address. Only the one before that can hold it.
        var low = 0;
        var high = sorted.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            var entry = sorted[middle];
            var startsAfter = entry.Space == space ? entry.Address > address : entry.Space.Index > space.Index;
            if (startsAfter)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low > 0 && sorted[low - 1].Contains(space, address) ? sorted[low - 1] : null;
    }

    private static int ByPlace(SourceMapEntry a, SourceMapEntry b) =>
        a.Space.Index != b.Space.Index ? a.Space.Index.CompareTo(b.Space.Index) : a.Address.CompareTo(b.Address);
}
