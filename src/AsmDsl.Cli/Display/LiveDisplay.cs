using AsmDsl.Devices;

namespace AsmDsl.Cli.Display;

/// <summary>What a run shares with the pages that show it. Any thread may use it.</summary>
/// <param name="title">Names the program.</param>
/// <param name="stop">Is called when someone presses Stop.</param>
internal sealed class LiveDisplay(string title, Action stop)
{
    public const double SlowestSpeed = 0.01;
    public const double FastestSpeed = 1000;

    private volatile string? ending;

    public string Title => title;

    /// <summary>For <see cref="RunOptions.Live"/>.</summary>
    public LiveLink Link { get; } = new();

    public ConsoleLog Console { get; } = new();

    /// <summary>How the run ended, or null while it goes on. Set it last: a page that has been told gets nothing more.</summary>
    public string? Ending
    {
        get => ending;
        set => ending = value;
    }

    public void Stop() => stop();
}
