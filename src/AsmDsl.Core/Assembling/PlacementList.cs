using System.Collections;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>
/// What each statement of a module took. There is one for nearly every line, so the usual ones are packed into a third of the room, with no
/// references for the garbage collector to follow, and in chunks that are never copied.
/// </summary>
internal sealed class PlacementList : IReadOnlyList<Placement>
{
    private const int ChunkBits = 13, ChunkSize = 1 << ChunkBits;

    private readonly List<Packed[]> chunks = [];
    private readonly List<Site> sites = [];
    private Packed[] current = new Packed[16];
    private Form?[] forms = [];

    public int Count { get; private set; }

    private List<Placement> Unpacked => field ??= [];

    public Placement this[int index]
    {
        get
        {
            var packed = At(index);
            if (packed.Site < 0)
            {
                return Unpacked[~packed.Site];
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
            chunks.Add(current = Count == 0 ? current : new Packed[ChunkSize]);
        }
        else if (slot == current.Length)
        {
            chunks[0] = current = current.Resized(slot * 2);
        }

        current[slot] = Pack(placement);
        Count++;
    }

    /// <summary>Makes the last placement longer.</summary>
    public void ExtendLast(long cells)
    {
        ref var packed = ref At(Count - 1);
        var last = this[Count - 1];
        if (packed.Site < 0)
        {
            Unpacked[~packed.Site] = last with { Length = last.Length + cells };
        }
        else
        {
            packed = Pack(last with { Length = last.Length + cells });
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

    private ref Packed At(int index) => ref chunks[(uint)index < Count ? index >> ChunkBits : -1][index & (ChunkSize - 1)];

    private Packed Pack(in Placement placement)
    {
        var (form, span) = (placement.Form, placement.Span);
        var fits = placement is { Arguments: null, IsDeliberate: false, Offset: >= 0 and <= int.MaxValue, Length: >= 0 and <= ushort.MaxValue } && span.Length <= ushort.MaxValue;
        if (!fits || form is not { Index: >= 0 and <= ushort.MaxValue })
        {
            Unpacked.Add(placement);
            return new Packed(~(Unpacked.Count - 1), 0, 0, 0, 0, 0, default);
        }

        if (form.Index >= forms.Length)
        {
            Array.Resize(ref forms, (form.Index * 2) + 1);
        }

        forms[form.Index] ??= form;
        if (sites.Count == 0 || sites[sites.Count - 1] is var site && (site.Section != placement.Section || site.Origin != span.Origin))
        {
            sites.Add(new Site(placement.Section, span.Origin));
        }

        return new Packed(sites.Count - 1, (int)placement.Offset, span.Start, (ushort)span.Length, (ushort)placement.Length, (ushort)form.Index, placement.Kind);
    }

    private sealed record Site(Section Section, SourceOrigin? Origin);

    // A negative site is the complement of an index among the unpacked.
    private readonly record struct Packed(int Site, int Offset, int Start, ushort SpanLength, ushort Length, ushort Form, ContentKind Kind);
}
