using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>The instructions that a machine's observers must see. Compiled code leaves those to the interpreter.</summary>
/// <remarks>Observers fill it in. It is then the key of a <see cref="SharedProgram"/>, and does not change again.</remarks>
internal sealed class ObservedPlaces : IEquatable<ObservedPlaces>
{
    // Each range costs a comparison at each access. With more than these, one range that spans them all takes their place.
    private const int MostRanges = 8;

    // It need do nothing: any call is a side exit, and the interpreter's accesses reach the watcher of their space.
    private static readonly Service WatchedAccess = new("watched access", _ => { });

    private readonly HashSet<ulong> addresses = [];
    private readonly List<CellRange> ranges = [];

    public bool IncludesCalls { get; set; }

    public bool IsEmpty => addresses.Count == 0 && ranges.Count == 0 && !IncludesCalls;

    public void AddInstruction(ulong address) => addresses.Add(address);

    /// <summary>Adds whichever instructions store to some data cells, or perhaps load from them.</summary>
    public void AddAccesses(ulong start, ulong length, bool includesLoads)
    {
        var end = start + Math.Min(length, ulong.MaxValue - start);
        ranges.Add(new CellRange(start, end, includesLoads));
        if (ranges.Count > MostRanges)
        {
            var hasLoads = ranges.Exists(range => range.IncludesLoads);
            var whole = new CellRange(ranges.Min(range => range.Start), ranges.Max(range => range.End), hasLoads);
            ranges.Clear();
            ranges.Add(whole);
        }
    }

    /// <summary>Whether an instruction must be seen each time that it runs.</summary>
    public bool Includes(ulong address, Op[] ops) =>
        addresses.Contains(address) || (IncludesCalls && Array.Exists(ops, op => op.Target is Transfer { Kind: TransferKind.Call }));

    /// <summary>Rewrites an instruction's IR to call a service before any access that is to be seen.</summary>
    public Op[] Instrument(Op[] ops, MemorySpace data)
    {
        if (ranges.Count == 0 || !Array.Exists(ops, op => op.Target == data))
        {
            return ops;
        }

        var e = new IrBuilder();
        var values = new Value[ops.Length];
        for (var i = 0; i < ops.Length; i++)
        {
            var op = ops[i];
            values[i] = Value.Of(0, Math.Max(1, (int)op.Width));
            e.If(op.IsGuarded ? values[op.Guard] : Value.True, () =>
            {
                if (op.Target == data)
                {
                    e.If(IsWatched(op, values[op.A]), () => e.Call(WatchedAccess));
                }

                values[i] = e.Replay(op, values);
            });
        }

        return e.Finish().Ops;
    }

    public bool Equals(ObservedPlaces? other) =>
        other is not null && IncludesCalls == other.IncludesCalls && addresses.SetEquals(other.addresses) && HasRangesOf(other);

    public override bool Equals(object? obj) => Equals(obj as ObservedPlaces);

    public override int GetHashCode() => HashCode.Combine(addresses.Count, ranges.Count, IncludesCalls);

    private bool HasRangesOf(ObservedPlaces other) => ranges.SequenceEqual(other.ranges);

    private Value IsWatched(Op access, Value address)
    {
        var first = address.Resize(access.Space.AddressBits).Resize(Bits.MaxWidth);
        var reach = (ulong)access.Cells - 1;
        var isWatched = Value.False;
        foreach (var range in ranges)
        {
            if (access.Kind == OpKind.Store || range.IncludesLoads)
            {
                // An access that starts a little before the range may end in it.
                var start = range.Start - Math.Min(reach, range.Start);
                isWatched |= (first - Value.Of(start, Bits.MaxWidth)).LessUnsigned(Value.Of(range.End - start, Bits.MaxWidth));
            }
        }

        return isWatched;
    }

    private sealed record CellRange(ulong Start, ulong End, bool IncludesLoads);
}
