using AsmDsl.Semantics;

namespace AsmDsl.Debugging;

/// <summary>
/// The user's breakpoints and watchpoints. This only lists them, because a replay may replace the simulator. For each run a
/// <see cref="StopMonitor"/> sets them in the simulator's own <see cref="Breakpoints"/> and <see cref="Watchpoints"/>.
/// </summary>
internal sealed class StopPoints
{
    private readonly List<StopPoint> points = [];
    private int lastNumber;

    public IReadOnlyList<StopPoint> All => points;

    /// <summary>Changes whenever the list does, which a client may do while the program runs.</summary>
    public int Version { get; private set; }

    public IEnumerable<ulong> BreakpointAddresses => points.OfType<Breakpoint>().SelectMany(point => point.Addresses);

    public StopPoint Break(params IReadOnlyList<ulong> addresses) => Add(new Breakpoint(++lastNumber, addresses));

    public StopPoint Watch(Register register) => Add(new RegisterWatchpoint(++lastNumber, register));

    public StopPoint Watch(ulong address, int cells, bool includesReads = false) =>
        Add(new MemoryWatchpoint(++lastNumber, address, cells, includesReads));

    /// <summary>Puts a point with a condition in the place of one without.</summary>
    public StopPoint Restrict(StopPoint point, string? condition)
    {
        Remove(point);
        return Add(point with { Condition = condition });
    }

    public void Remove(StopPoint point)
    {
        points.Remove(point);
        Version++;
    }

    private StopPoint Add(StopPoint point)
    {
        points.Add(point);
        Version++;
        return point;
    }
}
