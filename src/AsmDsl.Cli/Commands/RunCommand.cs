using System.CommandLine;
using AsmDsl.Cli.Running;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl run</c>.</summary>
internal sealed class RunCommand : SimulationCommand
{
    private readonly Option<bool> stats;
    private readonly Option<bool> trace;
    private readonly Option<bool> profile;
    private readonly Option<string> coverage;
    private readonly Option<string> screenshot;

    public RunCommand()
        : base("run", "Assemble a program and run it. What follows -- is passed to the program.")
    {
        stats = AddSwitch("--stats", "Print the number of steps, and the machine's own figures, to standard error.");
        trace = AddSwitch("--trace", "Print each instruction, and what it changed, to standard error.");
        profile = AddSwitch("--profile", "Print the routines and lines that took the most steps to standard error.");
        coverage = AddOption("--coverage", "FILE", "Write line and branch coverage: Cobertura if the name ends in .xml, otherwise LCOV.");
        screenshot = AddOption("--screenshot", "FILE", "Save the screen however the run ends: the graphic one as .png, the text as .txt.");
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var files = ReadFiles(parsed, terminal);
        return new ProgramRun(files, ReadOptions(parsed, files))
        {
            Folder = ReadFolder(parsed, files),
            ShowsStatistics = parsed.GetValue(stats),
            Traces = parsed.GetValue(trace),
            ShowsProfile = parsed.GetValue(profile),
            CoveragePath = parsed.GetValue(coverage),
            ScreenshotPath = parsed.GetValue(screenshot),
        }.Execute(terminal);
    }
}
