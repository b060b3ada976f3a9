using System.Diagnostics;
using AsmDsl.Simulation;

namespace AsmDsl.Cli.Debugging;

/// <summary>
/// One run of a program, which can go back as well as on. A run is decided by its input and the user's edits, so both are recorded, and
/// an earlier step is reached by playing them again from a checkpoint.
/// </summary>
internal sealed class Timeline
{
    private const int FirstSlice = 256, StepsInFaultReport = 8;
    private static readonly TimeSpan SliceTime = TimeSpan.FromMilliseconds(10);

    private readonly List<(long Steps, Action<Simulator> Apply)> edits = [];
    private readonly Checkpoints checkpoints = new();
    private readonly ProgramImage image;
    private readonly RunOptions options;
    private readonly DebugConsole console;
    private readonly DraftFiles files;
    private int editsApplied;
    private bool hasUsedFiles;

    // An instruction was abandoned part of the way through, and may have left its mark.
    private bool isTorn;

    public Timeline(ProgramImage image, RunOptions options, DebugConsole console, DraftFiles files)
    {
        (this.image, this.console, this.files) = (image, console, files);
        this.options = options with { Input = console.Input, Output = console.Output, Error = console.Output, Prompt = console.Prompt, OpenFile = OpenFile };
        Simulator = Load();
        Start();
    }

    public Simulator Simulator { get; private set; }

    public Processor Processor => Simulator.Processor;

    public long Steps => Simulator.Steps;

    public MachineFaultException? Fault { get; private set; }

    /// <summary>Files and devices are not in a snapshot, so a run that has used one can only be played again from its start.</summary>
    private bool CanUseSnapshots => !hasUsedFiles && !Processor.Memory(Processor.Machine.DataSpace).HasUsedDevice;

    /// <summary>Runs on for some steps at the most, showing the program's output.</summary>
    public void Advance(long steps, Lookout? lookout)
    {
        Mend();
        var hadFault = Fault is not null;
        Play(Steps + Math.Min(steps, long.MaxValue - Steps), lookout, isLive: true);
        if (!hadFault && Fault is not null && Steps > 0)
        {
            // Compiled code keeps no history, so the last steps are taken again in the interpreter, for the report.
            var end = Steps;
            Seek(Math.Max(0, end - StepsInFaultReport), canPause: false);
            Play(end + 1, new Lookout(new StopPoints()), canPause: false);
        }
    }

    /// <summary>Goes to an earlier step, and forgets the edits made after it.</summary>
    public void GoBack(long step)
    {
        Seek(step, canPause: true);
        edits.RemoveRange(editsApplied, edits.Count - editsApplied);
        checkpoints.DropAfter(Steps);
    }

    /// <summary>Goes back to the last breakpoint or the last instruction that a watchpoint saw, or else to the start.</summary>
    public Sighting? Reverse(StopPoints points)
    {
        Sighting? found = null;
        for (var end = Steps; end > 0 && found is null && points.All.Count > 0 && !console.IsInterrupted;)
        {
            var start = CanUseSnapshots ? checkpoints.AtOrBefore(end - 1)?.Steps ?? 0 : 0;
            var lookout = new Lookout(points) { OnlyLooks = true };
            Seek(start, canPause: true);
            Play(end, lookout);
            (found, end) = (lookout.Sighting, start);
        }

        GoBack(console.IsInterrupted ? Steps : found?.Step ?? 0);
        return console.IsInterrupted ? null : found;
    }

    public void Restart()
    {
        edits.Clear();
        GoBack(0);
    }

    /// <summary>Changes the machine now, and at this step of every replay.</summary>
    public void Edit(Action<Simulator> edit)
    {
        Mend();
        edit(Simulator);
        edits.Add((Steps, edit));
        (editsApplied, Fault) = (edits.Count, null);
    }

    /// <summary>Changes the input that is still to come. Before the first step that is all of it, though some machines read it as they start.</summary>
    public void EditInput(Action<InputTape> edit)
    {
        if (Steps == 0)
        {
            console.Input.Mark = default;
            edit(console.Input);
            GoBack(0);
            return;
        }

        Mend();
        edit(console.Input.HasEnded
            ? throw new UsageException("the program has already met the end of its input; go back to before that, or restart")
            : console.Input);
    }

    public void SaveFiles() => files.Save(Simulator);

    private void Mend()
    {
        if (isTorn)
        {
            Seek(Steps, canPause: false);
        }
    }

    private void Seek(long step, bool canPause)
    {
        (Fault, isTorn) = (null, false);
        if (CanUseSnapshots && checkpoints.AtOrBefore(step) is { } point)
        {
            Simulator.RestoreSnapshot(point.Snapshot);
            (editsApplied, console.Input.Mark) = (point.Edits, point.Input);
            console.TruncateOutput(point.OutputLength);
        }
        else
        {
            Simulator = Load();
            Start();
        }

        Play(step, null, canPause: canPause);
    }

    private Simulator Load()
    {
        checkpoints.DropAfter(-1);
        console.TruncateOutput(0);
        (editsApplied, hasUsedFiles, console.Input.Mark) = (0, false, default);
        return new Simulator(image, options);
    }

    private void Start() => Attempt(() => Simulator.Start());

    private void Play(long target, Lookout? lookout, bool isLive = false, bool canPause = true)
    {
        lookout?.Attach(Simulator);
        console.BeginRun(isLive);
        for (long slice = FirstSlice; ;)
        {
            for (; editsApplied < edits.Count && edits[editsApplied].Steps == Steps && !isTorn; Fault = null)
            {
                edits[editsApplied++].Apply(Simulator);
            }

            if (Steps >= target || isTorn || Simulator.IsFinished || lookout?.HasStopped == true || (canPause && console.IsInterrupted))
            {
                break;
            }

            if (CanUseSnapshots && checkpoints.IsDue(Steps))
            {
                checkpoints.Add(() => new Checkpoint(Steps, editsApplied, Simulator.TakeSnapshot(), console.Input.Mark, console.Output.Length));
            }

            // Slices are sized by time, so that Ctrl-C is heard promptly however slow the instructions are.
            var (end, began) = (Math.Min(Steps + slice, editsApplied < edits.Count ? Math.Min(target, edits[editsApplied].Steps) : target), Stopwatch.GetTimestamp());
            Attempt(() => Simulator.RunUntil(end));
            slice = Stopwatch.GetElapsedTime(began) < SliceTime ? Math.Min(slice * 2, 1 << 22) : Math.Max(1, slice / 2);
            console.ReportProgress(Steps);
        }

        console.EndRun();
        lookout?.Detach(Simulator);
    }

    private void Attempt(Action run)
    {
        try
        {
            run();
        }
        catch (MachineFaultException fault)
        {
            (Fault, isTorn) = (fault, !Simulator.IsFinished);
        }
        catch (OperationCanceledException)
        {
            (console.IsInterrupted, isTorn) = (true, true);
        }
    }

    private Stream? OpenFile(string name, FileMode mode, FileAccess access)
    {
        hasUsedFiles = true;
        return files.Open(Simulator, name, mode, access);
    }
}
