using AsmDsl.Simulation;

namespace AsmDsl.Cli.Debugging;

/// <summary>A breakpoint or watchpoint that was met, and the number of steps before the instruction that met it.</summary>
internal sealed record Sighting(long Step, string Message);

/// <summary>Watches one stretch of a run for breakpoints, watchpoints and the goal of a command. It keeps the machine in the interpreter.</summary>
internal sealed class Lookout(StopPoints points, Func<Processor, bool>? goal = null) : IStepObserver
{
    private readonly Dictionary<ulong, Breakpoint> breakpoints = [];
    private readonly RegisterWatch[] registers = [.. points.All.OfType<RegisterWatch>()];
    private ulong[] before = [];
    private long firstStep;
    private bool hasReachedGoal;

    /// <summary>Whether it lets the machine run on, and just remembers the last sighting.</summary>
    public bool OnlyLooks { get; init; }

    public Sighting? Sighting { get; private set; }

    public bool HasStopped => !OnlyLooks && (hasReachedGoal || Sighting is not null);

    public void Attach(Simulator simulator)
    {
        (firstStep, before) = (simulator.Steps, new ulong[registers.Length]);
        foreach (var point in points.All.OfType<Breakpoint>())
        {
            Array.ForEach(point.Addresses, address => breakpoints.TryAdd(address, point));
        }

        foreach (var point in points.All.OfType<MemoryWatch>())
        {
            simulator.Watchpoints.Add((long)point.Address, point.Cells, hit => Note(simulator.Processor, point, hit), point.OnRead);
        }

        simulator.Processor.Observe(this);
    }

    public void Detach(Simulator simulator)
    {
        simulator.Processor.Unobserve(this);
        simulator.Watchpoints.Clear();
    }

    public Verdict BeforeStep(Processor processor)
    {
        // The place that a command starts from is not a reason to stop.
        if (!HasStopped && (OnlyLooks || processor.Steps > firstStep))
        {
            Sighting = breakpoints.TryGetValue(processor.Pc, out var point) ? new Sighting(processor.Steps, point.Name + ".") : Sighting;
            hasReachedGoal = goal?.Invoke(processor) == true;
        }

        for (var i = 0; i < registers.Length; i++)
        {
            before[i] = processor.Peek(registers[i].Register);
        }

        return HasStopped ? Verdict.Pause : Verdict.Run;
    }

    public void AfterStep(Processor processor, Instruction instruction)
    {
        for (var i = 0; i < registers.Length; i++)
        {
            var (register, value) = (registers[i].Register, processor.Peek(registers[i].Register));
            if (value != before[i])
            {
                var formatter = new StateFormatter(processor);
                var change = $"{register} from {formatter.Value(before[i], register.Width)} to {formatter.Value(value, register.Width)}";
                Sighting = new Sighting(processor.Steps - 1, $"{registers[i].Name}: {formatter.Where(instruction.Decoded.Address)} changes {change}.");
            }
        }
    }

    private void Note(Processor processor, MemoryWatch point, WatchHit hit)
    {
        var (formatter, space) = (new StateFormatter(processor), processor.Machine.DataSpace);
        var (place, width) = (formatter.Place(space, (ulong)hit.Address), space.WidthOf(hit.Length));
        var access = hit.IsWrite ? $"writes {Show(hit.Value)} over {Show(hit.OldValue)} at {place}" : $"reads {Show(hit.Value)} at {place}";
        Sighting = new Sighting(processor.Steps - 1, $"{point.Name}: {formatter.Where((ulong)hit.Instruction.Address)} {access}.");

        string Show(System.Numerics.BigInteger value) => formatter.Value(width == Semantics.Bits.Unbounded ? processor.EncodeInteger(value) : (ulong)value, width);
    }
}
