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

    public IEnumerable<ulong> BreakpointAddresses => points.OfType<Breakpoint>().SelectMany(point => point.Addresses);

    public StopPoint Break(params IReadOnlyList<ulong> addresses) => Add(new Breakpoint(++lastNumber, addresses));

    public StopPoint Watch(Register register) => Add(new RegisterWatchpoint(++lastNumber, register));

    public StopPoint Watch(ulong address, int cells, bool includesReads = false) =>
        Add(new MemoryWatchpoint(++lastNumber, address, cells, includesReads));

    public void Remove(StopPoint point) => points.Remove(point);

    private StopPoint Add(StopPoint point)
    {
        points.Add(point);
        return point;
    }
}
