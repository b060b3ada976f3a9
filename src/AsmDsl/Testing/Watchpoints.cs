using AsmDsl.Execution;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>The data addresses at which a machine stops, or calls you, just after an instruction has touched them.</summary>
public sealed class Watchpoints : IStepObserver
{
    private readonly List<Point> points = [];
    private readonly List<(Point Point, WatchHit Hit)> pending = [];
    private readonly Simulator simulator;
    private readonly AddressSpace memory;

    // The count of steps at which to pause, which is just after the instruction that was seen; or -1.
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

    void IStepObserver.AddPlaces(ObservedPlaces places)
    {
        foreach (var point in points)
        {
            places.AddAccesses(point.Start, point.Length, point.IncludesReads);
        }
    }

    bool IStepObserver.NeedsSingleStep(Processor processor) => false;

    Verdict IStepObserver.BeforeStep(Processor processor)
    {
        var pauses = pauseAt == processor.Steps;
        pauseAt = -1;
        pending.Clear();
        return pauses ? Verdict.Pause : Verdict.Run;
    }

    void IStepObserver.AfterStep(Processor processor, Instruction instruction)
    {
        if (pending.Count == 0)
        {
            return;
        }

        foreach (var (point, hit) in pending.ToList())
        {
            LastHit = hit;
            if (point.OnHit is null)
            {
                pauseAt = processor.Steps;
            }

            point.OnHit?.Invoke(hit);
        }
    }

    private void Update()
    {
        if (points.Count == 0)
        {
            memory.Watcher = null;
            simulator.Processor.Unobserve(this);
        }
        else
        {
            memory.Watcher = Note;
            simulator.Processor.Observe(this);
        }
    }

    /// <summary>Keeps the hits of an access until its instruction has finished, since that may yet fault.</summary>
    private void Note(ulong address, int cells, MemoryAccess access, ulong oldBits, ulong bits)
    {
        var processor = simulator.Processor;
        var isWrite = access == MemoryAccess.Write;
        foreach (var point in points)
        {
            var isWanted = isWrite || point.IncludesReads;
            if (isWanted && point.Overlaps(address, cells))
            {
                var oldValue = processor.NumberIn(oldBits, memory.Space.CellBits);
                var value = processor.NumberIn(bits, memory.Space.CellBits);
                var instruction = new StateFormatter(processor).FrameAt(processor.Pc);
                pending.Add((point, new WatchHit((long)address, cells, isWrite, oldValue, value, instruction)));
            }
        }
    }

    private sealed record Point(ulong Start, ulong Length, Action<WatchHit>? OnHit, bool IncludesReads)
    {
        public bool Overlaps(ulong address, int cells) => address < Start + Length && address + (ulong)cells > Start;
    }
}
