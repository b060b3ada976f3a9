using AsmDsl.Semantics;

namespace AsmDsl.Cli.Debugging;

/// <summary>Something that the user wants to stop at.</summary>
internal abstract record StopPoint(string Description)
{
    public int Number { get; init; }

    public string Name => $"{(this is Breakpoint ? "Breakpoint" : "Watchpoint")} {Number}";
}

/// <summary>A line has several addresses if a macro has put it in several places.</summary>
internal sealed record Breakpoint(string Description, ulong[] Addresses) : StopPoint(Description);

internal sealed record MemoryWatch(string Description, ulong Address, int Cells, bool OnRead) : StopPoint(Description);

internal sealed record RegisterWatch(string Description, Register Register) : StopPoint(Description);

/// <summary>The breakpoints and watchpoints, numbered in one series.</summary>
internal sealed class StopPoints
{
    private readonly List<StopPoint> points = [];
    private int lastNumber;

    public IReadOnlyList<StopPoint> All => points;

    public IEnumerable<ulong> BreakAddresses => points.OfType<Breakpoint>().SelectMany(point => point.Addresses);

    public StopPoint Add(StopPoint point)
    {
        points.Add(point with { Number = ++lastNumber });
        return points[^1];
    }

    public void Remove(StopPoint point) => points.Remove(point);
}
