using System.CommandLine;
using System.Text;
using AsmDsl.Cli.Running;
using AsmDsl.Text;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl run</c>.</summary>
internal sealed class RunCommand : SimulationCommand
{
    private static readonly TimeSpan ProgressDelay = TimeSpan.FromSeconds(2);

    private readonly Option stats;
    private readonly Option trace;
    private readonly Option profile;
    private readonly Option<string> coverage;

    public RunCommand()
        : base("run", "Assemble a program and run it. What follows -- is passed to the program.")
    {
        stats = AddSwitch("--stats", "Print the number of steps, and the machine's own figures, to standard error.");
        trace = AddSwitch("--trace", "Print each instruction, and what it changed, to standard error.");
        profile = AddSwitch("--profile", "Print the routines and lines that took the most steps to standard error.");
        coverage = AddOption("--coverage", "FILE", "Write line and branch coverage: Cobertura if the name ends in .xml, otherwise LCOV.");
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var files = ReadFiles(parsed);
        var options = ReadOptions(parsed, files);
        if (LinkToRun(files, terminal) is not { } image)
        {
            return ExitStatus.SourceErrors;
        }

        using var console = new ProgramConsole(terminal, ProgressDelay);
        using var folder = new ProgramFolder(ReadFolder(parsed), options.OutputLimit, console.Note);
        var counts = IsOn(parsed, profile) || parsed.GetValue(coverage) is not null ? new CodeCoverage() : null;
        var simulator = new Simulator(new ProgramImage(image), options with
        {
            Input = console.Input,
            Output = console.Output,
            Error = console.Error,
            Prompt = console.Prompt,
            Trace = IsOn(parsed, trace) ? console.Note : null,
            Coverage = counts,
            OpenFile = folder.Open,
            Progress = steps =>
            {
                folder.Flush();
                console.ReportProgress(steps);
            },
        });
        var status = Run(simulator, console);
        if (IsOn(parsed, stats))
        {
            ShowStatistics(simulator, console);
        }

        if (IsOn(parsed, profile))
        {
            console.Note(counts!.ToProfile().TrimEnd());
        }

        if (parsed.GetValue(coverage) is { } path)
        {
            using var outputs = new OutputFiles(files.Sources, terminal.Output);
            outputs.Add(path, Encoding.UTF8.GetBytes(path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) ? counts!.ToCobertura() : counts!.ToLcov()));
            outputs.Commit();
        }

        return status;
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
}
