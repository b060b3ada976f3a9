using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>A linked program, ready to load. It never changes, so any number of machines may share it.</summary>
/// <param name="machine">The machine that it is for.</param>
/// <param name="segments">Its code and data.</param>
/// <param name="entry">Where a run of the whole program starts, if it says.</param>
/// <param name="symbols">Its named symbols. Where several files use one name, an exported one comes first.</param>
/// <param name="sourceMap">Makes the source map, when it is first needed.</param>
internal sealed class Image(
    Machine machine, IReadOnlyList<Segment> segments, ulong? entry, IReadOnlyList<ImageSymbol> symbols, Func<SourceMap> sourceMap)
{
    private Dictionary<string, ImageSymbol>? byName;
    private SourceMap? map;

    public Machine Machine { get; } = machine;

    public IReadOnlyList<Segment> Segments { get; } = segments;

    public ulong? Entry { get; } = entry;

    public IReadOnlyList<ImageSymbol> Symbols { get; } = symbols;

    /// <summary>The first values of each machine's <see cref="IntegerPool"/>, which handles in the segments refer to.</summary>
    public IReadOnlyList<BigInteger> LargeIntegers => Pool.Values;

    /// <summary>Unlike <see cref="LargeIntegers"/>, this loads no code for them.</summary>
    public bool HasLargeIntegers => !Pool.IsEmpty;

    /// <summary>Gives the <see cref="LargeIntegers"/>. Nothing may add to it afterwards.</summary>
    public IntegerPool Pool { private get; init; } = new();

    public SourceMap SourceMap => map ??= sourceMap();

    public ImageSymbol? FindSymbol(string name)
    {
        byName ??= IndexSymbols();
        return byName.TryGetValue(name, out var symbol) ? symbol : null;
    }

    /// <summary>The last label at or before an address in the same segment.</summary>
    public ImageSymbol? LabelBefore(MemorySpace space, ulong address)
    {
        var start = SegmentAt(space, address)?.Address ?? ulong.MaxValue;
        ImageSymbol? best = null;
        foreach (var symbol in Symbols)
        {
            var isInRange = (ulong)symbol.Value >= start && (ulong)symbol.Value <= address;
            var isNearer = best is null || symbol.Value > best.Value;
            if (symbol.Space == space && isInRange && isNearer)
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

    /// <summary>A cell as it is loaded: blank outside the segments.</summary>
    public ulong CellAt(MemorySpace space, ulong address) =>
        SegmentAt(space, address) is { } segment ? segment.Cells[(long)(address - segment.Address)] : space.Blank;

    /// <summary>The address after the last that the image uses in a space.</summary>
    public ulong EndOf(MemorySpace space)
    {
        ulong end = 0;
        foreach (var segment in Segments)
        {
            if (segment.Space == space)
            {
                end = Math.Max(end, segment.End);
            }
        }

        return end;
    }

    /// <summary>The longest run of addresses in a space that the image leaves free.</summary>
    public (ulong Start, ulong Length) LargestGap(MemorySpace space)
    {
        (ulong Start, ulong Length) largest = (0, 0);
        ulong firstFree = 0;
        var inSpace = Segments.Where(segment => segment.Space == space);
        foreach (var segment in StableOrder.By(inSpace, (a, b) => a.Address.CompareTo(b.Address)))
        {
            if (segment.Address > firstFree && segment.Address - firstFree > largest.Length)
            {
                largest = (firstFree, segment.Address - firstFree);
            }

            firstFree = Math.Max(firstFree, segment.End);
        }

        var lengthAtTop = space.AddressMask + 1 - firstFree;
        return lengthAtTop > largest.Length ? (firstFree, lengthAtTop) : largest;
    }

    private Dictionary<string, ImageSymbol> IndexSymbols()
    {
        // Backwards, so that the first symbol of a name is the one that stays.
        var index = new Dictionary<string, ImageSymbol>(Machine.Dialect.SymbolComparer);
        for (var i = Symbols.Count - 1; i >= 0; i--)
        {
            index[Symbols[i].Name] = Symbols[i];
        }

        return index;
    }
}
