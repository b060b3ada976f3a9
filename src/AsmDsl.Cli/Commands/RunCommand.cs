using System.CommandLine;
using System.Globalization;
using AsmDsl.Cli.Display;
using AsmDsl.Cli.Running;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl run</c>.</summary>
internal sealed class RunCommand : SimulationCommand
{
    private readonly Option<bool> stats;
    private readonly Option<bool> state;
    private readonly Option<bool> trace;
    private readonly Option<bool> profile;
    private readonly Option<string> coverage;
    private readonly Option<string> screenshot;
    private readonly Option<bool> display;
    private readonly Option<string> speed;

    public RunCommand()
        : base("run", "Assemble a program and run it. What follows -- is passed to the program.")
    {
        stats = AddSwitch("--stats", "Print the number of steps, and the machine's own figures, to standard error.");
        state = AddSwitch("--state", "Print the final registers, and the memory that the run changed, to standard error.");
        trace = AddSwitch("--trace", "Print each instruction, and what it changed, to standard error.");
        profile = AddSwitch("--profile", "Print the routines and lines that took the most steps to standard error.");
        coverage = AddOption("--coverage", "FILE", "Write line and branch coverage: Cobertura if the name ends in .xml, otherwise LCOV.");
        screenshot = AddOption("--screenshot", "FILE", "Save the screen however the run ends: the graphic one as .png, the text as .txt.");
        display = AddSwitch("--display", "Run in real time, with the screens, keyboard, mouse and console in a page for your browser.");
        speed = AddOption("--speed", "FACTOR", "With --display: how fast the machine runs, such as 0.2, 5 or max. The default is 1.");
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var displaySpeed = ReadDisplaySpeed(parsed);
        var files = ReadFiles(parsed, terminal);
        return new ProgramRun(files, ReadOptions(parsed, files, isLive: displaySpeed is not null))
        {
            Folder = ReadFolder(parsed, files),
            ShowsStatistics = parsed.GetValue(stats),
            ShowsState = parsed.GetValue(state),
            Traces = parsed.GetValue(trace),
            ShowsProfile = parsed.GetValue(profile),
            CoveragePath = parsed.GetValue(coverage),
            ScreenshotPath = parsed.GetValue(screenshot),
            DisplaySpeed = displaySpeed,
        }.Execute(terminal);
    }

    private static double ParseSpeed(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var factor);
        return isNumber && factor is >= LiveDisplay.SlowestSpeed and <= LiveDisplay.FastestSpeed
            ? factor
            : throw new UsageException($"--speed takes a number from 0.01 to 1000, or max, not '{text}'");
    }

    private double? ReadDisplaySpeed(ParseResult parsed) => (parsed.GetValue(display), parsed.GetValue(speed)) switch
    {
        (false, null) => null,
        (false, _) => throw new UsageException("--speed needs --display; without that, a program runs as fast as it can"),
        (true, null) => 1,
        (true, "max") => double.PositiveInfinity,
        (true, { } text) => ParseSpeed(text),
    };
}
