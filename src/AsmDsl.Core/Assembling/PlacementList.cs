using System.Collections;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>The cells that each statement of a module took.</summary>
/// <remarks>
/// There is a placement for nearly every line, so the usual ones are packed into a third of the room, with no references for the
/// garbage collector to follow. A packed placement names its form, and its section and origin, by index. One that cannot be packed
/// is kept whole in a second list. The first chunk grows to its full size; later chunks start full-sized, and are never copied.
/// </remarks>
internal sealed class PlacementList : IReadOnlyList<Placement>
{
    private const int ChunkBits = 13;
    private const int ChunkSize = 1 << ChunkBits;

    private readonly List<Packed[]> chunks = [];
    private readonly List<Site> sites = [];
    private readonly List<Placement> unpacked = [];
    private Packed[] current = new Packed[16];
    private Form?[] forms = [];

    public int Count { get; private set; }

    public Placement this[int index]
    {
        get
        {
            var packed = At(index);
            if (packed.IsUnpacked)
            {
                return unpacked[packed.UnpackedIndex];
            }

            var site = sites[packed.Site];
            var span = new SourceSpan(site.Origin, packed.Start, packed.SpanLength);
            return new Placement(site.Section, packed.Offset, packed.Length, packed.Kind, forms[packed.Form], span);
        }
    }

    public void Add(in Placement placement)
    {
        var slot = Count & (ChunkSize - 1);
        if (slot == 0)
        {
            if (Count > 0)
            {
                current = new Packed[ChunkSize];
            }

            chunks.Add(current);
        }
        else if (slot == current.Length)
        {
            Array.Resize(ref current, slot * 2);
            chunks[0] = current;
        }

        current[slot] = Pack(placement);
        Count++;
    }

    /// <summary>Makes the last placement longer.</summary>
    public void ExtendLast(long cells)
    {
        ref var packed = ref At(Count - 1);
        var last = this[Count - 1];
        var extended = last with { Length = last.Length + cells };
        if (packed.IsUnpacked)
        {
            unpacked[packed.UnpackedIndex] = extended;
        }
        else
        {
            packed = Pack(extended);
        }
    }

    public bool Exists(Func<Placement, bool> matches) => this.Any(matches);

    /// <summary>The first that matches, or else one with no section.</summary>
    public Placement Find(Func<Placement, bool> matches) => this.FirstOrDefault(matches);

    public Placement FindLast(Func<Placement, bool> matches) => this.LastOrDefault(matches);

    public IEnumerator<Placement> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static bool CanPack(in Placement placement) => placement is
    {
        Arguments: null,
        IsDeliberate: false,
        Offset: >= 0 and <= int.MaxValue,
        Length: >= 0 and <= ushort.MaxValue,
        Span.Length: <= ushort.MaxValue,
        Form.Index: >= 0 and <= ushort.MaxValue,
    };

    private ref Packed At(int index)
    {
        if ((uint)index >= Count)
        {
            throw new ArgumentOutOfRangeException(nameof(index));
        }

        return ref chunks[index >> ChunkBits][index & (ChunkSize - 1)];
    }

    private Packed Pack(in Placement placement)
    {
        if (!CanPack(placement))
        {
            unpacked.Add(placement);
            return new Packed { Site = ~(unpacked.Count - 1) };
        }

        var span = placement.Span;
        return new Packed(
            IndexOfSite(placement.Section, span.Origin),
            (int)placement.Offset,
            span.Start,
            (ushort)span.Length,
            (ushort)placement.Length,
            IndexOfForm(placement.Form!),
            placement.Kind);
    }

    private ushort IndexOfForm(Form form)
    {
        if (form.Index >= forms.Length)
        {
            Array.Resize(ref forms, (form.Index * 2) + 1);
        }

        forms[form.Index] ??= form;
        return (ushort)form.Index;
    }

    // Neighbours nearly always share a site, so only the last is looked at.
    private int IndexOfSite(Section section, SourceOrigin? origin)
    {
        var last = sites.Count > 0 ? sites[sites.Count - 1] : null;
        if (last?.Section != section || last.Origin != origin)
        {
            sites.Add(new Site(section, origin));
        }

        return sites.Count - 1;
    }

    private sealed record Site(Section Section, SourceOrigin? Origin);

    private readonly record struct Packed(int Site, int Offset, int Start, ushort SpanLength, ushort Length, ushort Form, ContentKind Kind)
    {
        // A negative site is the complement of an index among the unpacked.
        public bool IsUnpacked => Site < 0;

        public int UnpackedIndex => ~Site;
    }
}
