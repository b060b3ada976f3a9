using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>What a statement put at its addresses.</summary>
internal enum ContentKind : byte
{
    Instruction,
    Data,

    /// <summary>Space set aside with no value given.</summary>
    Reserved,

    /// <summary>Filler before an aligned address.</summary>
    Padding,

    /// <summary>A statement with a mistake, or one that analysis cannot see. Nothing may be concluded from its cells.</summary>
    Unknown,
}

/// <summary>The addresses that one statement filled.</summary>
internal sealed record SourceMapEntry(MemorySpace Space, ulong Address, long Length, ContentKind Kind, SourceLocation Location);

/// <summary>Finds the statement behind an address.</summary>
internal sealed class SourceMap(IEnumerable<SourceMapEntry> entries)
{
    private readonly List<SourceMapEntry> sorted =
        StableOrder.By(entries.Where(entry => entry.Length > 0), (a, b) => a.Space == b.Space ? a.Address.CompareTo(b.Address) : a.Space.Index - b.Space.Index);

    /// <summary>The entries by space and address.</summary>
    public IReadOnlyList<SourceMapEntry> Entries => sorted;

    public SourceMapEntry? Find(MemorySpace space, ulong address)
    {
        var (low, high) = (0, sorted.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            var entry = sorted[middle];
            var startsAfter = entry.Space == space ? entry.Address > address : entry.Space.Index > space.Index;
            (low, high) = startsAfter ? (low, middle) : (middle + 1, high);
        }

        return low > 0 && sorted[low - 1] is var found && found.Space == space && address - found.Address < (ulong)found.Length ? found : null;
    }
}
