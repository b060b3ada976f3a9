using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>A linked program, ready to load. It never changes, so any number of machines may share it.</summary>
/// <param name="machine">The machine that it is for.</param>
/// <param name="segments">Its code and data.</param>
/// <param name="entry">Where a run of the whole program starts, if it says.</param>
/// <param name="symbols">Its named symbols. Where several files use one name, an exported one comes first.</param>
/// <param name="sourceMap">Makes the source map, when it is first needed.</param>
internal sealed class Image(Machine machine, IReadOnlyList<Segment> segments, ulong? entry, IReadOnlyList<ImageSymbol> symbols, Func<SourceMap> sourceMap)
{
    private Dictionary<string, ImageSymbol>? byName;
    private SourceMap? map;

    public Machine Machine { get; } = machine;

    public IReadOnlyList<Segment> Segments { get; } = segments;

    public ulong? Entry { get; } = entry;

    public IReadOnlyList<ImageSymbol> Symbols { get; } = symbols;

    /// <summary>The first values of each machine's <see cref="IntegerPool"/>, which handles in the segments refer to.</summary>
    public IReadOnlyList<BigInteger> LargeIntegers => Pool.Values;

    /// <summary>Gives the <see cref="LargeIntegers"/>. Nothing may add to it afterwards.</summary>
    public IntegerPool Pool { private get; init; } = new();

    public SourceMap SourceMap => map ??= sourceMap();

    public ImageSymbol? FindSymbol(string name) => (byName ??= IndexSymbols()).TryGetValue(name, out var symbol) ? symbol : null;

    /// <summary>The last label at or before an address in the same segment.</summary>
    public ImageSymbol? LabelBefore(MemorySpace space, ulong address)
    {
        var start = SegmentAt(space, address)?.Address ?? ulong.MaxValue;
        ImageSymbol? best = null;
        foreach (var symbol in Symbols)
        {
            if (symbol.Space == space && (ulong)symbol.Value >= start && (ulong)symbol.Value <= address && !(best?.Value >= symbol.Value))
            {
                best = symbol;
            }
        }

        return best;
    }

    public Segment? SegmentAt(MemorySpace space, ulong address)
    {
        for (var i = 0; i < Segments.Count; i++)
        {
            if (Segments[i].Space == space && Segments[i].Contains(address))
            {
                return Segments[i];
            }
        }

        return null;
    }

    /// <summary>A cell as it is loaded: zero outside the segments.</summary>
    public ulong CellAt(MemorySpace space, ulong address) => SegmentAt(space, address) is { } segment ? segment.Cells[(long)(address - segment.Address)] : 0;

    /// <summary>The address after the last that the image uses in a space.</summary>
    public ulong EndOf(MemorySpace space)
    {
        var end = 0UL;
        foreach (var segment in Segments)
        {
            end = segment.Space == space ? Math.Max(end, segment.End) : end;
        }

        return end;
    }

    /// <summary>The longest run of addresses in a space that the image leaves free.</summary>
    public (ulong Start, ulong Length) LargestGap(MemorySpace space)
    {
        var (best, start) = ((Start: 0UL, Length: 0UL), 0UL);
        foreach (var segment in StableOrder.By(Segments.Where(segment => segment.Space == space), (a, b) => a.Address.CompareTo(b.Address)))
        {
            best = segment.Address > start && segment.Address - start > best.Length ? (start, segment.Address - start) : best;
            start = Math.Max(start, segment.End);
        }

        return space.AddressMask + 1 - start > best.Length ? (start, space.AddressMask + 1 - start) : best;
    }

    private Dictionary<string, ImageSymbol> IndexSymbols()
    {
        var index = new Dictionary<string, ImageSymbol>(Machine.Dialect.SymbolComparer);
        for (var i = Symbols.Count - 1; i >= 0; i--)
        {
            index[Symbols[i].Name] = Symbols[i];
        }

        return index;
    }
}

/// <summary>A name in an image.</summary>
/// <param name="Name">The name as the source spells it.</param>
/// <param name="Value">Its address or value.</param>
/// <param name="Space">The space of a label; null for a plain number.</param>
/// <param name="IsExported">Whether other files can see it.</param>
internal sealed record ImageSymbol(string Name, long Value, MemorySpace? Space, bool IsExported);

/// <summary>A run of addresses in an image.</summary>
/// <param name="Name">The name of its sections.</param>
/// <param name="Space">The space that it is loaded into.</param>
/// <param name="Address">Its first address.</param>
/// <param name="Length">Its length in cells. Those beyond <paramref name="Cells"/> are zero.</param>
/// <param name="Cells">Its contents.</param>
/// <param name="Kind">What it is for.</param>
internal sealed record Segment(string Name, MemorySpace Space, ulong Address, long Length, CellBuffer Cells, SectionKind Kind)
{
    public ulong End => Address + (ulong)Length;

    public bool Contains(ulong address) => address - Address < (ulong)Length;

    /// <summary>The value of some cells at an address.</summary>
    public ulong Read(ulong address, int cells) => Cells.Read((long)(address - Address), cells);
}

/// <summary>What a section or segment is for.</summary>
internal enum SectionKind
{
    /// <summary>Instructions, and on many machines data too.</summary>
    Code,
    ReadOnlyData,
    Data,

    /// <summary>Data that starts as zeros and takes no room in a file.</summary>
    Zeroed,
}
