using System.Numerics;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Debugging;

/// <summary>
/// The debugger's engine, for one loaded program. A client, such as the terminal, calls its commands and shows the results.
/// </summary>
/// <remarks>
/// Commands come from one thread at a time. One that moves the program returns a <see cref="StopEvent"/> when the program has stopped;
/// any thread can pause it by cancelling its token. Every change to the machine must go through a command, so that it can be replayed.
/// </remarks>
internal sealed class Debugger
{
    // Each step back is a replay. After this many, one slower replay that looks for the start of a line is cheaper.
    private const int MostSingleStepsBack = 8;

    private readonly Timeline timeline;

    /// <summary>Loads a program and stops before its first instruction.</summary>
    /// <param name="image">The program, which must have an entry unless a routine is given.</param>
    /// <param name="sources">What it was assembled from.</param>
    /// <param name="options">How to set the machine up. The step limit applies to each command, and only pauses.</param>
    /// <param name="streams">Its input and output. The input is read from its start, so it can be kept from an earlier program.</param>
    /// <param name="files">Where its files are.</param>
    /// <param name="routine">A call to make in place of running the whole program.</param>
    public Debugger(
        ProgramImage image,
        IEnumerable<AssemblySource> sources,
        RunOptions options,
        ProgramStreams streams,
        IFileStore files,
        RoutineLaunch? routine = null)
    {
        timeline = new Timeline(image, options, streams, new DraftFiles(files), routine);
        Streams = streams;
        Code = new CodeIndex(image.Image, sources);
        Registers = RegisterState.ReadAll(Processor);
    }

    /// <summary>The machine, for reading only. Going back may replace it, so do not keep it from one command to the next.</summary>
    public Processor Processor => timeline.Simulator.Processor;

    public ProgramStreams Streams { get; }

    public CodeIndex Code { get; }

    public StopPoints StopPoints { get; } = new();

    /// <summary>The registers as of the last stop or edit.</summary>
    public IReadOnlyList<RegisterState> Registers { get; private set; }

    public ExpressionEvaluator Expressions => new(Processor);

    public long Steps => timeline.Steps;

    /// <summary>The source line of the next instruction.</summary>
    public SourceLocation Location => timeline.Simulator.Location;

    public bool HasExited => timeline.Simulator.IsFinished;

    /// <inheritdoc cref="Timeline.HasPolled"/>
    public bool HasPolled => timeline.HasPolled;

    /// <summary>The call that was launched, or null for a whole program.</summary>
    public EnteredCall? Call => timeline.Simulator.SteppedCall;

    /// <summary>The fault that the program is stopped at, if any. Going on tries the instruction again.</summary>
    public MachineFaultException? Fault => timeline.Fault;

    /// <summary>The next instruction's address, then that of each call that has not returned, innermost first.</summary>
    public IEnumerable<ulong> CallStack => Processor.Calls.Sites(Processor.CallDepth).Prepend(Processor.Pc);

    /// <summary>Runs some instructions, following calls.</summary>
    public StopEvent Step(long count = 1, CancellationToken pause = default) => Advance(count, goal: null, pause);

    /// <summary>Runs some instructions, counting a call and all that it does as one.</summary>
    public StopEvent StepOver(long count = 1, CancellationToken pause = default)
    {
        var depth = Processor.CallDepth;
        return Advance(count: null, HasTakenLastStep, pause);

        bool HasTakenLastStep(Processor processor)
        {
            // The delay slot of a call belongs to the caller, but is stepped over with the call.
            if (Math.Max(processor.CallDepth, processor.Calls.Depth) > depth)
            {
                return false;
            }

            depth = processor.CallDepth;
            count--;
            return count == 0;
        }
    }

    /// <summary>Runs to the start of a source line, through any code that has none. From such code it takes one instruction.</summary>
    public StopEvent StepLine(bool entersCalls, CancellationToken pause = default)
    {
        if (Code.LocationOf(Processor.Pc) is null)
        {
            return entersCalls ? Step(1, pause) : StepOver(1, pause);
        }

        var depth = entersCalls ? int.MaxValue : Processor.CallDepth;
        return Advance(count: null, IsAtNextLine, pause);

        bool IsAtNextLine(Processor processor) =>
            Math.Max(processor.CallDepth, processor.Calls.Depth) <= depth && Code.StartsLine(processor.Pc);
    }

    /// <summary>Goes back to when a source line was last about to start.</summary>
    public StopEvent StepLineBack(CancellationToken pause = default)
    {
        var hasSource = Code.LocationOf(Processor.Pc) is not null || Fault is not null;
        for (var i = 0; i < MostSingleStepsBack; i++)
        {
            var stop = StepBack(1, pause);
            if (stop.Reason != StopReason.Done || !hasSource || Code.StartsLine(Processor.Pc))
            {
                return stop;
            }
        }

        timeline.GoBackToLastHit([new Breakpoint(0, Code.LineStarts())], pause);
        return StoppedEarlier(hit: null);
    }

    /// <summary>Runs until the current routine returns. Outside any call, that is the end of the program.</summary>
    public StopEvent StepOut(CancellationToken pause = default)
    {
        var depth = Processor.CallDepth;
        return Advance(count: null, processor => processor.CallDepth < depth, pause);
    }

    /// <summary>As <see cref="Continue"/>, but a breakpoint on the very next instruction stops the program too.</summary>
    public StopEvent Start(CancellationToken pause = default) => Advance(count: null, goal: null, pause, mayStopAtOnce: true);

    public StopEvent Continue(CancellationToken pause = default) => Advance(count: null, goal: null, pause);

    /// <summary>Runs on until the next instruction is at one of some addresses.</summary>
    public StopEvent RunTo(IReadOnlyCollection<ulong> addresses, CancellationToken pause = default) =>
        Advance(count: null, processor => addresses.Contains(processor.Pc), pause);

    /// <summary>Undoes some instructions, and the edits that were made after them.</summary>
    public StopEvent StepBack(long count = 1, CancellationToken pause = default)
    {
        timeline.GoBack(Math.Max(0, Steps - count), pause);
        return StoppedEarlier(hit: null);
    }

    /// <summary>
    /// Goes back to the last breakpoint, or to just before the last instruction that a watchpoint sees, or else to the start.
    /// </summary>
    public StopEvent ReverseContinue(CancellationToken pause = default) =>
        StoppedEarlier(timeline.GoBackToLastHit([.. StopPoints.All], pause));

    /// <summary>Goes back to the start, and undoes all edits. The input is kept.</summary>
    public StopEvent Restart()
    {
        timeline.Restart();
        return StoppedEarlier(hit: null);
    }

    /// <summary>Writes a register. The value is its bits, or the integer itself if the register is unbounded.</summary>
    public void SetRegister(Register register, BigInteger value)
    {
        if (register.Role == RegisterRole.Zero)
        {
            throw new DebuggerException($"{register} is always zero");
        }

        timeline.Edit(simulator => simulator.Processor[register] = Encode(simulator.Processor, value, register.Width));
        RefreshRegisters();
    }

    /// <summary>Makes the program go on from another instruction.</summary>
    public void SetPc(ulong address)
    {
        timeline.Edit(simulator => simulator.Pc = (long)address);
        RefreshRegisters();
    }

    /// <summary>Writes values of one width, one after another. Each is its bits, or the integer itself if the width is unbounded.</summary>
    public void WriteMemory(MemorySpace space, ulong address, int width, IReadOnlyList<BigInteger> values)
    {
        var cells = CellsFor(space, width);
        timeline.Edit(simulator =>
        {
            var processor = simulator.Processor;
            Action<ulong, ulong, int> poke = space == processor.Machine.DataSpace ? processor.Poke : processor.Memory(space).Poke;
            for (var i = 0; i < values.Count; i++)
            {
                var target = (address + (ulong)(i * cells)) & space.AddressMask;
                poke(target, Encode(processor, values[i], width), cells);
            }
        });
    }

    /// <summary>The number of cells that a value of some width takes.</summary>
    public static int CellsFor(MemorySpace space, int width) => (width + space.CellBits - 1) / space.CellBits;

    /// <summary>Adds a line to the end of the program's input.</summary>
    public void AddInput(string line) => timeline.EditInput(input => input.AppendLine(line));

    public void DropUnreadInput() => timeline.EditInput(input => input.DropUnread());

    /// <summary>Writes the files that the program has changed so far to the file store.</summary>
    public void SaveFiles() => timeline.SaveFiles();

    // The bits of a large integer are a handle into one machine's pool, so a replayed edit has to make them again.
    private static ulong Encode(Processor processor, BigInteger value, int width) =>
        width == Bits.Unbounded ? processor.EncodeInteger(value) : (ulong)value;

    /// <summary>Runs for a count of steps, or without one up to the step limit. A goal or a stop point may end it sooner.</summary>
    private StopEvent Advance(long? count, Func<Processor, bool>? goal, CancellationToken pause, bool mayStopAtOnce = false)
    {
        var start = Steps;
        var stepLimit = Processor.Options.StepLimit == 0 ? long.MaxValue : Processor.Options.StepLimit;
        var allowed = count ?? stepLimit;
        StopMonitor? monitor;
        bool mustRenewMonitor;
        do
        {
            // A single step gets a monitor too, which has it interpreted, since only the interpreter records stores.
            var needsMonitor = count == 1 || goal is not null || StopPoints.All.Count > 0;
            monitor = needsMonitor ? new StopMonitor([.. StopPoints.All], goal) { CommandStart = mayStopAtOnce ? -1 : start } : null;
            var version = StopPoints.Version;
            timeline.Advance(allowed - (Steps - start), monitor, () => StopPoints.Version != version, pause);

            var hasStopped = pause.IsCancellationRequested || monitor?.WantsToStop == true || Fault is not null || HasExited;
            mustRenewMonitor = StopPoints.Version != version && !hasStopped;
        }
        while (mustRenewMonitor);

        RefreshRegisters();

        var hasUsedAllSteps = count is null && Steps - start == stepLimit;
        var reason = ReasonForStop(monitor, hasUsedAllSteps);
        var wasSingleStep = monitor is not null && Steps == start + 1;
        return new StopEvent(reason, monitor?.LastHit, wasSingleStep ? DescribeLastStore() : null);
    }

    private StopReason ReasonForStop(StopMonitor? monitor, bool hasUsedAllSteps)
    {
        if (monitor?.LastHit is not null)
        {
            return StopReason.Hit;
        }

        if (timeline.IsPaused)
        {
            return StopReason.Paused;
        }

        if (Fault is not null)
        {
            return StopReason.Fault;
        }

        if (HasExited)
        {
            return StopReason.Exited;
        }

        return hasUsedAllSteps && monitor?.WantsToStop != true ? StopReason.StepLimit : StopReason.Done;
    }

    private StopEvent StoppedEarlier(StopPointHit? hit)
    {
        RefreshRegisters();
        if (hit is not null)
        {
            return new StopEvent(StopReason.Hit, hit);
        }

        if (timeline.IsPaused)
        {
            return new StopEvent(StopReason.Paused);
        }

        return new StopEvent(Steps == 0 ? StopReason.Start : StopReason.Done);
    }

    private string? DescribeLastStore()
    {
        if (Processor.RecentInstructions.ToList() is not [.., var last])
        {
            return null;
        }

        // A change to memory is written with its address in brackets.
        var change = new StateFormatter(Processor).Change(last);
        return change is ['[', ..] ? change : null;
    }

    private void RefreshRegisters() => Registers = RegisterState.ReadAll(Processor, Registers);
}
