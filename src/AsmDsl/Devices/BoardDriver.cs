using AsmDsl.Simulation;

namespace AsmDsl.Devices;

/// <summary>Runs a board between a processor's instructions: rings alarms, offers interrupts, and passes the time of waits.</summary>
/// <remarks>
/// Both tiers take an interrupt at the same instruction, because compiled code never runs past a point at which one could be taken:
/// <list type="bullet">
/// <item>It stops by <see cref="CompiledLimit"/>, which is not after the next alarm.</item>
/// <item>It runs no device or service. The interpreter does, and any change brings <see cref="DueStep"/> forward.</item>
/// <item>While a request is being refused, no region that writes a mask is entered.</item>
/// </list>
/// Serving twice at one step changes nothing more, so it does not matter where a run is cut into slices.
/// </remarks>
internal sealed class BoardDriver
{
    private readonly Processor processor;
    private LiveRun? live;
    private long pauseTick = Clock.Never;
    private long pauseFrame = long.MaxValue;

    public BoardDriver(Processor processor)
    {
        this.processor = processor;
        Board = new Board(processor);
        live = processor.Options.Live is { } link ? new LiveRun(link, Board, processor.Options) : null;
    }

    public Board Board { get; }

    public SteadyRegisters SteadyRegisters { get; } = new();

    public MappedCode MappedCode => field ??= new MappedCode(processor.Program, processor.Memory(processor.Machine.CodeSpace));

    public bool IsLive => live is not null;

    /// <summary>The count of steps at which <see cref="Serve"/> must next be called.</summary>
    public long DueStep { get; private set; }

    /// <summary>The count of steps that compiled code must not pass.</summary>
    public long CompiledLimit { get; private set; }

    public bool HasRefusedRequest { get; private set; }

    private Clock Clock => Board.Clock;

    private bool IsWaiting => Board.WakeTick > Clock.Now;

    private long NextTick => Math.Min(Math.Min(Clock.NextAlarm, pauseTick), live?.NextTick ?? Clock.Never);

    public void NoteChange()
    {
        DueStep = 0;
        SteadyRegisters.Clear();
        processor.EndBurst();
    }

    /// <summary>Has the run pause at a tick or a count of frames, whichever is first. With neither, it does not.</summary>
    public void PauseAt(long tick = Clock.Never, long frame = long.MaxValue)
    {
        pauseTick = tick;
        pauseFrame = frame;
        NoteChange();
    }

    /// <summary>Does what is due. Unless the run must stop, the next instruction may then run.</summary>
    public Stop? Serve(long stepLimit)
    {
        DueStep = 0;
        while (true)
        {
            var mustYield = processor.Steps >= stepLimit || processor.Options.Cancellation.IsCancellationRequested;
            if (IsWaiting && mustYield)
            {
                return Stop.OutOfSteps;
            }

            live?.Serve();
            var hasRung = Board.RunDevices();
            if (Board.TryInterrupt())
            {
                processor.TakeDiversion();
            }

            // Otherwise a timer that never ends a wait would escape the step limit.
            if (hasRung && IsWaiting)
            {
                processor.CountIdleStep();
                continue;
            }

            if (Clock.Now >= pauseTick || Board.Frames >= pauseFrame)
            {
                return Stop.Paused;
            }

            if (!IsWaiting)
            {
                Plan();
                return null;
            }

            var next = Math.Min(Board.WakeTick, NextTick);
            if (next == Clock.Never)
            {
                // Nothing can end the wait.
                processor.Halt();
                return Stop.Halted;
            }

            Clock.SkipTo(next);
        }
    }

    /// <summary>The program is looking for a key. If a person is typing the input, the run goes on in real time.</summary>
    public void GoLive()
    {
        if (live is null && processor.Options.GoLive is { } connect)
        {
            live = new LiveRun(connect(), Board, processor.Options);
            NoteChange();
        }
    }

    /// <summary>In a live run, waits until a person has typed something or the input has been closed.</summary>
    public void AwaitInput() => live?.AwaitInput();

    private void Plan()
    {
        var steps = processor.Steps;
        var next = NextTick;

        // Where an instruction takes several ticks, this falls short of the alarm, and is worked out again on getting there.
        var safeSteps = Math.Max(1, (next - Clock.Now) / processor.Machine.MostTicksPerStep);
        HasRefusedRequest = Board.PendingLines != 0;
        if (HasRefusedRequest && Board.HasJustInterrupted)
        {
            safeSteps = 1;
        }

        CompiledLimit = steps + Math.Min(safeSteps, long.MaxValue - steps);
        DueStep = HasRefusedRequest ? steps + 1 : CompiledLimit;
    }
}
