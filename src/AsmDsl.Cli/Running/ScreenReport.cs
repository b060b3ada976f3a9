using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using AsmDsl.Devices;

namespace AsmDsl.Cli.Running;

/// <summary>Shows a run's screen to a user who is not watching: as the file that was asked for, or else as a hint.</summary>
/// <param name="path">Where to save the screen, or null.</param>
/// <param name="note">Tells the user something.</param>
/// <param name="save">Writes a file.</param>
internal sealed class ScreenReport(string? path, Action<string> note, Action<string, byte[]> save) : IDisposable
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    // A run that has not stopped this long after a signal is waiting for input, and so is safe to look at.
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource interruption = new();
    private readonly List<PosixSignalRegistration> signals = [];
    private readonly Lock gate = new();
    private Simulator? simulator;
    private long lastLook = Stopwatch.GetTimestamp();
    private bool isDone;

    /// <summary>Is cancelled by a signal to end the process, so that the screen can be saved first.</summary>
    public CancellationToken Interruption => interruption.Token;

    /// <summary>Whether someone sees the screen as the program runs, and so needs no hint.</summary>
    public bool IsDisplayed { get; init; }

    private bool WantsText => HasExtension(".txt");

    /// <summary>Checks, before the run, that the machine has the screen that was asked for.</summary>
    public void Watch(Simulator machine)
    {
        simulator = machine;
        if (path is null)
        {
            return;
        }

        if (!WantsText && !HasExtension(".png"))
        {
            throw new UsageException($"--screenshot takes a .png file for the graphic screen or a .txt file for the text, not '{path}'");
        }

        var hasPicture = machine.Processor.Board.Find<IGraphicScreen>() is not null;
        var hasText = machine.Processor.Board.Find<ITextScreen>() is not null;
        if (WantsText ? !hasText : !hasPicture)
        {
            var lack = (hasPicture, hasText) switch
            {
                (true, _) => "text screen; give --screenshot a .png file for its graphic one",
                (_, true) => "graphic screen; give --screenshot a .txt file for its text",
                _ => "screen for --screenshot to save",
            };
            throw new UsageException($"{machine.Image.Machine} has no {lack}");
        }

        signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, SaveBeforeExit));
        signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, SaveBeforeExit));
    }

    /// <summary>Like <see cref="Hint"/>, but cheap enough to call often.</summary>
    public void LookIn()
    {
        if (Stopwatch.GetElapsedTime(lastLook) >= LookInterval)
        {
            lastLook = Stopwatch.GetTimestamp();
            Hint();
        }
    }

    /// <summary>Gives the hint during a run, which may never end, if the program has drawn.</summary>
    public void Hint()
    {
        if (path is null)
        {
            Report();
        }
    }

    /// <summary>Saves the screen or gives the hint, once.</summary>
    public void Report()
    {
        lock (gate)
        {
            if (isDone || simulator is null)
            {
                return;
            }

            if (path is not null)
            {
                isDone = true;
                save(path, WantsText ? TextOf(simulator) : simulator.GetPicture().ToPng());
            }
            else if (!IsDisplayed && ExtensionOfUsedScreen(simulator) is { } extension)
            {
                isDone = true;
                note($"The program has drawn on its screen. To see that, add --screenshot screen{extension}, or --display to watch");
            }
        }
    }

    // The cancellation source is left to the collector, since a signal's handler may still be using it.
    public void Dispose() => signals.ForEach(signal => signal.Dispose());

    private static byte[] TextOf(Simulator machine) => Encoding.UTF8.GetBytes(string.Join('\n', machine.GetTextRows()) + "\n");

    private static string? ExtensionOfUsedScreen(Simulator machine)
    {
        var processor = machine.Processor;
        if (!processor.Machine.CreateDevices(processor.Host).Any())
        {
            return null;
        }

        if (processor.Board.Find<IGraphicScreen>() is { HasDrawn: true })
        {
            return ".png";
        }

        return processor.Board.Find<ITextScreen>() is { HasDrawn: true } ? ".txt" : null;
    }

    private bool HasExtension(string extension) => path?.EndsWith(extension, StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The signal still ends the process when this returns.</summary>
    private void SaveBeforeExit(PosixSignalContext context)
    {
        interruption.Cancel();
        SpinWait.SpinUntil(() => Volatile.Read(ref isDone), StopPatience);
        try
        {
            Report();
        }
        catch (UsageException failure)
        {
            note(failure.Message);
        }
    }
}
