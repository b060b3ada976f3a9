using System.Text;
using AsmDsl.Devices;
using AsmDsl.Text;

namespace AsmDsl.Cli.Running;

/// <summary>One run of a program from start to end, and the reports that were asked of it.</summary>
internal sealed class ProgramRun(ProgramFiles files, RunOptions options)
{
    public const long DefaultOutputLimit = 256 << 20;

    private static readonly TimeSpan ProgressDelay = TimeSpan.FromSeconds(2);

    /// <summary>Where its files are; null if it may have none.</summary>
    public string? Folder { get; init; }

    public bool ShowsStatistics { get; init; }

    public bool ShowsState { get; init; }

    public bool Traces { get; init; }

    public bool ShowsProfile { get; init; }

    public string? CoveragePath { get; init; }

    public string? ScreenshotPath { get; init; }

    /// <summary>The speed at which to run it in a page; null for no page.</summary>
    public double? DisplaySpeed { get; init; }

    /// <summary>Returns the tool's exit status.</summary>
    public int Execute(Terminal terminal)
    {
        if (files.LinkToRun(terminal) is not { } image)
        {
            return ExitStatus.SourceErrors;
        }

        using var console = new ProgramConsole(terminal, ProgressDelay);
        using var folder = new ProgramFolder(Folder, options.OutputLimit, console.Note);
        using var screen = new ScreenReport(ScreenshotPath, console.Note, (path, bytes) => Save(terminal, path, bytes))
        {
            IsDisplayed = DisplaySpeed is not null,
        };
        using var page = DisplaySpeed is { } speed ? new DisplayedRun(TitleOf(image.Machine), speed, screen.Interruption) : null;
        var counts = ShowsProfile || CoveragePath is not null ? new CodeCoverage() : null;
        var connected = options with
        {
            Input = console.Input,
            Output = console.Output,
            Error = console.Error,
            Prompt = console.Prompt,
            Trace = Traces ? console.Note : null,
            Coverage = counts,
            OpenFile = folder.Open,
            GoLive = terminal.Input.IsTerminal ? GoLive : null,
            Cancellation = screen.Interruption,
            Progress = steps =>
            {
                folder.Flush();
                console.ReportProgress(steps);
                screen.LookIn();
            },
        };
        var simulator = new Simulator(new ProgramImage(image), page?.Connect(connected) ?? connected);
        screen.Watch(simulator);
        var state = ShowsState ? new StateReport(simulator.Processor) : null;
        var status = page?.Show(simulator, console, terminal.Input.Stream, () => Run(simulator, console)) ?? Run(simulator, console);
        screen.Report();
        if (state is not null)
        {
            console.Note(string.Join('\n', state.Lines()));
        }
        else if (!image.Machine.HasConsole && terminal.Error.IsTerminal)
        {
            console.Note($"asmdsl: {image.Machine.Id} has no console; add --state to see the final registers and the changed memory");
        }

        if (ShowsStatistics)
        {
            ShowStatistics(simulator, console);
        }

        if (ShowsProfile)
        {
            console.Note(counts!.ToProfile().TrimEnd());
        }

        if (CoveragePath is { } path)
        {
            var report = path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) ? counts!.ToCobertura() : counts!.ToLcov();
            Save(terminal, path, Encoding.UTF8.GetBytes(report));
        }

        return status;

        LiveLink GoLive() => TerminalKeys.Feed(new LiveLink { FrameChanged = _ => screen.Hint() }, terminal.Input.Stream);
    }

    private static int Run(Simulator simulator, ProgramConsole console)
    {
        try
        {
            return simulator.Run().ExitCode;
        }
        catch (MachineFaultException fault)
        {
            console.Note(fault.Message + fault.Kind switch
            {
                FaultKind.StepLimit => "\nIf it only needs longer, raise --max-steps; 0 means no limit.",
                FaultKind.MemoryLimit => "\nIf it needs more, raise --max-memory; 0 means no limit.",
                FaultKind.OutputLimit => "\nIf it should write more, raise --max-output; 0 means no limit.",
                _ => string.Empty,
            });
            return fault.Kind == FaultKind.StepLimit ? ExitStatus.StepLimit : ExitStatus.Fault;
        }
        catch (OperationCanceledException)
        {
            return ExitStatus.Interrupted;
        }
    }

    private static void ShowStatistics(Simulator simulator, ProgramConsole console)
    {
        console.Note($"steps: {Numerals.Decimal(simulator.Steps)}");
        var figures = simulator.Statistics.ToList();
        if (simulator.Image.Image.Machine.CycleCounter is not null && !figures.Exists(figure => figure.Name == "cycles"))
        {
            figures.Insert(0, ("cycles", Numerals.Decimal(simulator.Cycles)));
        }

        figures.ForEach(figure => console.Note($"{figure.Name}: {figure.Value}"));
    }

    private string TitleOf(Machine machine) => $"{Path.GetFileName(files.Sources[0].Name)} on {machine.Id}";

    private void Save(Terminal terminal, string path, byte[] content)
    {
        using var outputs = new OutputFiles(files.Paths, terminal.Output);
        outputs.Add(path, content);
        outputs.Commit();
    }
}
