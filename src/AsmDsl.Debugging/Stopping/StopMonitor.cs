using System.Numerics;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Debugging;

/// <summary>Decides where one stretch of a run stops: at a breakpoint, after a watchpoint, or at the goal of a command.</summary>
/// <remarks>
/// The simulator's own breakpoints and watchpoints find the hits, and only report them here. The monitor is the last observer to be
/// asked before a step, so by then it knows of them all, and it alone pauses the machine.
/// </remarks>
/// <param name="points">The breakpoints and watchpoints.</param>
/// <param name="goal">Asked once before each step but the first; true stops the run.</param>
internal sealed class StopMonitor(IReadOnlyList<StopPoint> points, Func<Processor, bool>? goal = null) : IStepObserver
{
    private readonly RegisterWatchpoint[] registerWatchpoints = [.. points.OfType<RegisterWatchpoint>()];
    private ulong[] valuesBeforeStep = [];
    private long firstStep;
    private bool hasReachedGoal;

    /// <summary>Whether it lets the machine run on past hits, to find the last of them.</summary>
    public bool OnlyRecords { get; init; }

    /// <summary>The step that the command began at, if this monitor may be taking over from another.</summary>
    public long? CommandStart { get; init; }

    /// <summary>Whether every step is to be interpreted, so that the history is whole.</summary>
    public bool KeepsHistory { get; init; }

    public StopPointHit? LastHit { get; private set; }

    public bool WantsToStop => !OnlyRecords && (hasReachedGoal || LastHit is not null);

    public void Attach(Simulator simulator)
    {
        var processor = simulator.Processor;
        firstStep = CommandStart ?? simulator.Steps;
        valuesBeforeStep = new ulong[registerWatchpoints.Length];

        // An address holds one of the simulator's breakpoints, which stands for all of ours there.
        var places = points.OfType<Breakpoint>().SelectMany(point => point.Addresses, (point, address) => (point, address));
        foreach (var group in places.GroupBy(place => place.address, place => place.point))
        {
            Breakpoint[] candidates = [.. group];
            simulator.Breakpoints.Add((long)group.Key, () => OnBreakpoint(processor, candidates));
        }

        foreach (var watchpoint in points.OfType<MemoryWatchpoint>())
        {
            simulator.Watchpoints.Add(
                (long)watchpoint.Address, watchpoint.Cells, access => OnAccess(processor, watchpoint, access), watchpoint.IncludesReads);
        }

        processor.Observe(this);
    }

    public void Detach(Simulator simulator)
    {
        simulator.Processor.Unobserve(this);
        simulator.Breakpoints.Clear();
        simulator.Watchpoints.Clear();
    }

    /// <summary>A command may end after its first step, whose store is then shown. Only the interpreter records that.</summary>
    public bool NeedsSingleStep(Processor processor)
    {
        var looksAtEachStep = goal is not null || registerWatchpoints.Length > 0;
        return looksAtEachStep || KeepsHistory || processor.Steps <= Math.Max(firstStep, 0);
    }

    public Verdict BeforeStep(Processor processor)
    {
        if (goal is not null && MayStopBeforeStep(processor))
        {
            hasReachedGoal = goal(processor);
        }

        for (var i = 0; i < registerWatchpoints.Length; i++)
        {
            valuesBeforeStep[i] = processor.Peek(registerWatchpoints[i].Register);
        }

        return WantsToStop ? Verdict.Pause : Verdict.Run;
    }

    public void AfterStep(Processor processor, Instruction instruction)
    {
        for (var i = 0; i < registerWatchpoints.Length; i++)
        {
            var register = registerWatchpoints[i].Register;
            var value = processor.Peek(register);
            if (value != valuesBeforeStep[i] && Holds(registerWatchpoints[i], processor))
            {
                var formatter = new StateFormatter(processor);
                var from = formatter.Value(valuesBeforeStep[i], register.Width);
                var to = formatter.Value(value, register.Width);
                var change = $"{formatter.Where(instruction.Decoded.Address)} changes {register} from {from} to {to}";
                LastHit = new StopPointHit(registerWatchpoints[i], processor.Steps - 1, change);
            }
        }
    }

    /// <summary>A condition that cannot be worked out holds, so that the user gets to see why.</summary>
    private static bool Holds(StopPoint point, Processor processor)
    {
        try
        {
            return point.Condition is null || !new ExpressionEvaluator(processor).Evaluate(point.Condition).Value.IsZero;
        }
        catch (DebuggerException)
        {
            return true;
        }
    }

    /// <summary>The place that a command starts from is no reason to stop, or the program could never leave a breakpoint.</summary>
    private bool MayStopBeforeStep(Processor processor) => !WantsToStop && processor.Steps > firstStep;

    private void OnBreakpoint(Processor processor, Breakpoint[] candidates)
    {
        var counts = OnlyRecords || MayStopBeforeStep(processor);
        if (counts && Array.Find(candidates, candidate => Holds(candidate, processor)) is { } oldest)
        {
            LastHit = new StopPointHit(oldest, processor.Steps);
        }
    }

    private void OnAccess(Processor processor, MemoryWatchpoint watchpoint, WatchHit access)
    {
        if (!Holds(watchpoint, processor))
        {
            return;
        }

        var formatter = new StateFormatter(processor);
        var space = processor.Machine.DataSpace;
        var width = space.WidthOf(access.Length);
        var instruction = formatter.Where((ulong)access.Instruction.Address);
        var action = access.IsWrite ? $"writes {Format(access.Value)} over {Format(access.OldValue)}" : $"reads {Format(access.Value)}";
        var place = formatter.Place(space, (ulong)access.Address);
        LastHit = new StopPointHit(watchpoint, processor.Steps - 1, $"{instruction} {action} at {place}");

        string Format(BigInteger value) => formatter.Value(width == Bits.Unbounded ? processor.EncodeInteger(value) : (ulong)value, width);
    }
}
