using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace AsmDsl.Debugging;

/// <summary>One run of a program, which can go back as well as on.</summary>
/// <remarks>
/// <para>A run is decided by its input and by the user's edits. Both are recorded, and an earlier step is reached by restoring the
/// checkpoint before it and replaying from there. What the rest relies on:</para>
/// <list type="bullet">
/// <item>Edits are in order of their steps, and the machine has had exactly the first <c>editsApplied</c> of them.</item>
/// <item>Between commands no edit or checkpoint lies in the future: going back drops those.</item>
/// <item>A snapshot holds no files. A run that has used one is replayed from its start, on a new simulator.</item>
/// <item>A fault or a cancelled read abandons an instruction half done. Before the machine is run or edited again, a replay up to
/// the same step undoes that half.</item>
/// <item>What a live client's user types takes effect between slices, as an edit, so a replay meets it at the same step.</item>
/// </list>
/// </remarks>
internal sealed class Timeline
{
    private const int FirstSliceSteps = 256;
    private const int MaxSliceSteps = 1 << 22;
    private const int StepsInFaultReport = 8;
    private static readonly TimeSpan SliceTime = TimeSpan.FromMilliseconds(10);

    private readonly List<RecordedEdit> edits = [];
    private readonly Checkpoints checkpoints = new();
    private readonly ProgramImage image;
    private readonly RunOptions options;
    private readonly ProgramStreams streams;
    private readonly DraftFiles files;
    private readonly RoutineLaunch? routine;
    private readonly ILiveClient? live;
    private readonly long inputAtStart;
    private int editsApplied;
    private bool hasUsedFiles;
    private bool isMidInstruction;
    private CancellationToken pauseToken;
    private bool wasInputCancelled;
    private Func<bool>? mustYield;

    public Timeline(ProgramImage image, RunOptions options, ProgramStreams streams, DraftFiles files, RoutineLaunch? routine)
    {
        this.image = image;
        this.streams = streams;
        this.files = files;
        this.routine = routine;
        live = streams.Client as ILiveClient;
        inputAtStart = streams.Input.Length;
        this.options = options with
        {
            Input = streams.Input,
            Output = streams.Output,
            Error = streams.Error,
            IsInputReady = live is null ? null : IsInputReady,
            Prompt = streams.Client.Prompt,
            OpenFile = OpenFile,
        };
        StartAfresh();
    }

    private enum PlayMode
    {
        /// <summary>Steps that the user asked for. Their output is shown.</summary>
        Live,

        /// <summary>Steps that have run before.</summary>
        Replay,

        /// <summary>A replay that puts the machine back where the user saw it, and so cannot be paused.</summary>
        Repair,
    }

    public Simulator Simulator { get; private set; }

    public long Steps => Simulator.Steps;

    public MachineFaultException? Fault { get; private set; }

    /// <summary>Whether the program has looked for a key without waiting for one, as a game does.</summary>
    public bool HasPolled { get; private set; }

    /// <summary>Whether the user has paused the latest command.</summary>
    public bool IsPaused => pauseToken.IsCancellationRequested || wasInputCancelled;

    private bool CanUseSnapshots
    {
        get
        {
            var processor = Simulator.Processor;
            return !hasUsedFiles && !processor.Memory(processor.Machine.DataSpace).HasUsedDevice;
        }
    }

    private long NextEditStep => editsApplied < edits.Count ? edits[editsApplied].Step : long.MaxValue;

    /// <summary>Runs on for some steps at the most, or until a test between slices says to yield.</summary>
    public void Advance(long steps, StopMonitor? monitor, Func<bool> yields, CancellationToken pause)
    {
        BeginCommand(pause);
        UndoPartialInstruction();
        mustYield = yields;
        var hadFault = Fault is not null;
        var target = Steps + Math.Min(steps, long.MaxValue - Steps);
        Play(target, PlayMode.Live, monitor);

        var isNewFault = !hadFault && Fault is not null;
        if (isNewFault && Steps > 0)
        {
            RepeatFaultInInterpreter();
        }
    }

    /// <summary>Goes to an earlier step, and forgets the edits made after it.</summary>
    public void GoBack(long step, CancellationToken pause)
    {
        BeginCommand(pause);
        Rewind(step);
    }

    /// <summary>Goes back to the last hit of any stop point, or else to the start.</summary>
    public StopPointHit? GoBackToLastHit(IReadOnlyList<StopPoint> points, CancellationToken pause)
    {
        BeginCommand(pause);
        var hit = points.Count > 0 ? FindLastHit(points) : null;
        if (IsPaused)
        {
            Rewind(Steps);
            return null;
        }

        Rewind(hit?.Step ?? 0);
        return IsPaused ? null : hit;
    }

    public void Restart()
    {
        edits.Clear();
        GoBack(0, CancellationToken.None);
    }

    /// <summary>Changes the machine now, and at this step of every replay.</summary>
    public void Edit(Action<Simulator> edit)
    {
        UndoPartialInstruction();
        edit(Simulator);
        edits.Add(new RecordedEdit(Steps, edit));
        editsApplied = edits.Count;
        Fault = null;
    }

    /// <summary>Changes the input that is still to come.</summary>
    public void EditInput(Action<InputTape> edit)
    {
        if (Steps == 0)
        {
            // Some machines read their input as they start, so they are started again.
            streams.Input.Rewind(0, hasEnded: false);
            edit(streams.Input);
            GoBack(0, CancellationToken.None);
            return;
        }

        UndoPartialInstruction();
        if (streams.Input.HasEnded)
        {
            throw new DebuggerException("the program has already met the end of its input; go back to before that, or restart");
        }

        edit(streams.Input);
    }

    public void SaveFiles() => files.Save(Simulator);

    private void BeginCommand(CancellationToken pause)
    {
        pauseToken = pause;
        wasInputCancelled = false;
    }

    /// <summary>Compiled code keeps no history, so the last steps are taken again in the interpreter, for the fault's report.</summary>
    private void RepeatFaultInInterpreter()
    {
        var faultStep = Steps;
        Seek(Math.Max(0, faultStep - StepsInFaultReport), PlayMode.Repair);
        Play(faultStep + 1, PlayMode.Repair, new StopMonitor([]) { KeepsHistory = true });
    }

    /// <summary>Replays the stretches between checkpoints, latest first, until one has a hit.</summary>
    private StopPointHit? FindLastHit(IReadOnlyList<StopPoint> points)
    {
        var end = Steps;
        while (end > 0 && !IsPaused)
        {
            var start = UsableCheckpoint(end - 1)?.Steps ?? 0;
            var monitor = new StopMonitor(points) { OnlyRecords = true };
            Seek(start, PlayMode.Replay);
            Play(end, PlayMode.Replay, monitor);
            if (monitor.LastHit is { } hit)
            {
                return hit;
            }

            end = start;
        }

        return null;
    }

    private void Rewind(long step)
    {
        Seek(step, PlayMode.Replay);
        edits.RemoveRange(editsApplied, edits.Count - editsApplied);
        checkpoints.DropAfter(Steps);
    }

    private void UndoPartialInstruction()
    {
        if (isMidInstruction)
        {
            Seek(Steps, PlayMode.Repair);
        }
    }

    private Checkpoint? UsableCheckpoint(long step) => CanUseSnapshots ? checkpoints.AtOrBefore(step) : null;

    private void Seek(long step, PlayMode mode)
    {
        Fault = null;
        isMidInstruction = false;
        if (UsableCheckpoint(step) is { } checkpoint)
        {
            Simulator.RestoreSnapshot(checkpoint.Snapshot);
            streams.Restore(checkpoint.Streams);
            editsApplied = checkpoint.EditsApplied;
        }
        else
        {
            StartAfresh();
        }

        Play(step, mode, monitor: null);
    }

    [MemberNotNull(nameof(Simulator))]
    private void StartAfresh()
    {
        // A snapshot belongs to the simulator that it was taken from.
        checkpoints.Clear();
        streams.Restore(new StreamPositions { Revealed = inputAtStart });
        editsApplied = 0;
        hasUsedFiles = false;
        Simulator = new Simulator(image, options);

        // A live client looks at the screens. If that made the board, a replay would make it at another step.
        var processor = Simulator.Processor;
        if (live is not null && processor.Machine.CreateDevices(processor.Host).Any())
        {
            processor.ConnectBoard();
        }

        RunCatchingFaults(routine is null ? () => Simulator.Start() : () => Simulator.StartCall(routine.Signature, routine.Arguments));
    }

    private bool IsInputReady()
    {
        HasPolled = true;
        return streams.Input.Position < streams.Input.Revealed;
    }

    /// <summary>Records what has been typed since the last slice, and one change of a key.</summary>
    private void TakeLiveInput(ILiveClient client)
    {
        var input = streams.Input;
        if (!input.HasEnded && client.TakeTypedText() is { Length: > 0 } text)
        {
            input.Append(Encoding.UTF8.GetBytes(text), isLast: false);
        }

        var length = input.Length;
        if (input.Revealed < length)
        {
            edits.Add(new RecordedEdit(Steps, simulator =>
            {
                input.Revealed = length;
                simulator.Processor.Host.Driver?.Board.NoteTextChange();
            }));
        }

        if (client.TakeKeyChange() is { } key)
        {
            edits.Add(new RecordedEdit(Steps, simulator => key.ApplyTo(simulator.Processor.Host.Driver?.Board.Keyboard)));
        }

        ApplyDueEdits();
    }

    /// <summary>Runs a slice. For a live client it ends with a frame too, since a few steps that sleep may stand for a long time.</summary>
    private void RunSlice(long end, PlayMode mode, StopMonitor? monitor)
    {
        var driver = mode == PlayMode.Live && live is not null ? Simulator.Processor.Host.Driver : null;
        driver?.PauseAt(frame: driver.Board.Frames + 1);
        RunCatchingFaults(() => Simulator.RunUntil(end));
        driver?.PauseAt();

        // One more step passes the sleep, and ends the slice where a replay can end one.
        var hasEndedFrame = driver is not null && Steps < end && !MustStop(mode, monitor);
        if (hasEndedFrame)
        {
            RunCatchingFaults(() => Simulator.RunUntil(Steps + 1));
        }
    }

    /// <summary>Runs up to a step in slices. Between slices it applies edits, takes checkpoints and notices a pause.</summary>
    private void Play(long target, PlayMode mode, StopMonitor? monitor)
    {
        monitor?.Attach(Simulator);
        streams.BeginRun(isReplay: mode != PlayMode.Live);

        long sliceSteps = FirstSliceSteps;
        ApplyDueEdits();
        while (Steps < target && !MustStop(mode, monitor))
        {
            if (mode == PlayMode.Live && live is not null)
            {
                TakeLiveInput(live);
            }

            if (CanUseSnapshots && checkpoints.IsDue(Steps))
            {
                checkpoints.Add(() => new Checkpoint(Steps, editsApplied, Simulator.TakeSnapshot(), streams.Save()));
            }

            var end = Math.Min(Steps + sliceSteps, Math.Min(target, NextEditStep));
            var began = Stopwatch.GetTimestamp();
            RunSlice(end, mode, monitor);
            streams.ReportProgress(Steps);

            // Slices are sized by time, so that a pause is noticed promptly however slow the instructions are.
            var wasQuick = Stopwatch.GetElapsedTime(began) < SliceTime;
            sliceSteps = Math.Clamp(wasQuick ? sliceSteps * 2 : sliceSteps / 2, 1, MaxSliceSteps);
            ApplyDueEdits();
        }

        streams.EndRun();
        monitor?.Detach(Simulator);
    }

    private bool MustStop(PlayMode mode, StopMonitor? monitor)
    {
        var cannotGoOn = isMidInstruction || Simulator.IsFinished;
        var isPaused = IsPaused && mode != PlayMode.Repair;
        var yields = mode == PlayMode.Live && mustYield?.Invoke() == true;
        return cannotGoOn || isPaused || yields || monitor?.WantsToStop == true;
    }

    private void ApplyDueEdits()
    {
        while (NextEditStep == Steps && !isMidInstruction)
        {
            var edit = edits[editsApplied];
            editsApplied++;
            edit.Apply(Simulator);
            Fault = null;
        }
    }

    private void RunCatchingFaults(Action run)
    {
        try
        {
            run();
        }
        catch (MachineFaultException fault)
        {
            // A check at the program's exit, such as the one for leaks, faults after the last instruction is complete.
            Fault = fault;
            isMidInstruction = !Simulator.IsFinished;
        }
        catch (OperationCanceledException)
        {
            wasInputCancelled = true;
            isMidInstruction = true;
        }
    }

    private Stream? OpenFile(string name, FileMode mode, FileAccess access)
    {
        hasUsedFiles = true;
        return files.Open(Simulator, name, mode, access);
    }

    private sealed record RecordedEdit(long Step, Action<Simulator> Apply);
}
