using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>A load or store that a watchpoint has seen.</summary>
/// <param name="Address">Its first cell.</param>
/// <param name="Length">The number of cells.</param>
/// <param name="IsWrite">Whether it was a store.</param>
/// <param name="OldValue">What the cells held before: their bits, unsigned, or on a machine with unbounded cells the integer itself.</param>
/// <param name="Value">What they hold after.</param>
/// <param name="Instruction">The instruction that made it.</param>
public sealed record WatchHit(long Address, int Length, bool IsWrite, BigInteger OldValue, BigInteger Value, CallFrame Instruction);

/// <summary>The data addresses at which a machine stops, or calls you, just after an instruction has touched them. While there are any, it only interprets.</summary>
public sealed class Watchpoints : IStepObserver
{
    private readonly List<Point> points = [];
    private readonly List<(Point Point, WatchHit Hit)> pending = [];
    private readonly Simulator simulator;
    private readonly AddressSpace memory;
    private long pauseAt = -1;

    internal Watchpoints(Simulator simulator)
    {
        this.simulator = simulator;
        memory = simulator.Processor.Memory(simulator.Processor.Machine.DataSpace);
    }

    /// <summary>The first address of each watchpoint.</summary>
    public IEnumerable<long> Addresses => points.Select(point => (long)point.Start);

    /// <summary>The latest access that any watchpoint has seen.</summary>
    public WatchHit? LastHit { get; private set; }

    /// <summary>Sets a watchpoint.</summary>
    /// <param name="address">Its first cell.</param>
    /// <param name="length">The number of cells: bytes or words, as the machine addresses memory.</param>
    /// <param name="onHit">Runs each time, and the machine goes on. Without it, the machine pauses as at a breakpoint.</param>
    /// <param name="includeReads">Whether loads count too.</param>
    public void Add(long address, int length = 1, Action<WatchHit>? onHit = null, bool includeReads = false)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        points.Add(new Point((ulong)address, (ulong)length, onHit, includeReads));
        Update();
    }

    /// <summary>Sets a watchpoint at a label.</summary>
    /// <param name="label">The label of its first cell.</param>
    /// <param name="length">The number of cells.</param>
    /// <param name="onHit">Runs each time, and the machine goes on. Without it, the machine pauses as at a breakpoint.</param>
    /// <param name="includeReads">Whether loads count too.</param>
    public void Add(string label, int length = 1, Action<WatchHit>? onHit = null, bool includeReads = false) =>
        Add(simulator.AddressOf(label), length, onHit, includeReads);

    /// <summary>Removes the watchpoints that start at an address, and says whether there were any.</summary>
    public bool Remove(long address)
    {
        var removed = points.RemoveAll(point => point.Start == (ulong)address) > 0;
        Update();
        return removed;
    }

    /// <summary>Removes the watchpoints that start at a label, and says whether there were any.</summary>
    public bool Remove(string label) => Remove(simulator.AddressOf(label));

    /// <summary>Removes them all.</summary>
    public void Clear()
    {
        points.Clear();
        Update();
    }

    Verdict IStepObserver.BeforeStep(Processor processor)
    {
        var pauses = pauseAt == processor.Steps;
        pauseAt = -1;
        pending.Clear();
        return pauses ? Verdict.Pause : Verdict.Run;
    }

    void IStepObserver.AfterStep(Processor processor, Instruction instruction)
    {
        foreach (var (point, hit) in pending.ToList())
        {
            (LastHit, pauseAt) = (hit, point.OnHit is null ? processor.Steps : pauseAt);
            point.OnHit?.Invoke(hit);
        }
    }

    private void Update()
    {
        memory.Watcher = points.Count == 0 ? null : Note;
        (points.Count == 0 ? simulator.Processor.Unobserve : (Action<IStepObserver>)simulator.Processor.Observe)(this);
    }

    private void Note(ulong address, int cells, MemoryAccess access, ulong old, ulong value)
    {
        var (processor, isWrite) = (simulator.Processor, access == MemoryAccess.Write);
        foreach (var point in points.Where(point => (isWrite || point.IncludesReads) && point.Overlaps(address, cells)))
        {
            pending.Add((point, new WatchHit((long)address, cells, isWrite, Number(old), Number(value), new StateFormatter(processor).FrameAt(processor.Pc))));
        }

        BigInteger Number(ulong bits) => processor.Machine.DataSpace.CellBits == Bits.Unbounded ? processor.DecodeInteger(bits) : bits;
    }

    private sealed record Point(ulong Start, ulong Length, Action<WatchHit>? OnHit, bool IncludesReads)
    {
        public bool Overlaps(ulong address, int cells) => address < Start + Length && address + (ulong)cells > Start;
    }
}
