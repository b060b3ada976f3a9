using System.Diagnostics;
using System.Text.Json.Nodes;
using AsmDsl.Devices;
using Debugger = AsmDsl.Debugging.Debugger;

namespace AsmDsl.Editing.Adapter;

/// <summary>Sends the program's screens to the editor when they change, and keeps a game or an animation to real time.</summary>
internal sealed class ScreenFeed(Connection connection, Debugger debugger)
{
    // A look comes at the first end of a slice after this, which makes about 20 a second.
    private static readonly TimeSpan FrameInterval = TimeSpan.FromMilliseconds(40);

    // A program that has fallen further behind than this, as it does at a stop, does not race to catch up.
    private static readonly TimeSpan LongestLag = TimeSpan.FromMilliseconds(100);

    private readonly Stopwatch realTime = Stopwatch.StartNew();
    private LiveFrame? shown;
    private TimeSpan lookedAt;
    private TimeSpan due;
    private TimeSpan machineTime;
    private bool hasSeenFrame;

    /// <summary>How long the program should wait for real time to catch up with its clock.</summary>
    public TimeSpan Lead => due - realTime.Elapsed;

    private Board? Board => debugger.Processor.Host.Driver?.Board;

    /// <summary>Starts to count time afresh, since the program may have gone back or have been stopped.</summary>
    public void Resume()
    {
        due = realTime.Elapsed;
        machineTime = Board?.Clock.Elapsed ?? TimeSpan.Zero;
    }

    /// <summary>Takes note of a slice of the run, and sends the screens if it is time to.</summary>
    public void Advance()
    {
        if (Board is not { } board)
        {
            return;
        }

        // The first frame is looked at promptly, since it decides whether the program is an animation.
        var hasFirstFrame = !hasSeenFrame && board.Frames > 0;
        hasSeenFrame |= hasFirstFrame;
        if (hasFirstFrame)
        {
            Show();
        }

        var passed = board.Clock.Elapsed - machineTime;
        machineTime += passed;
        due = IsPaced(board) && Lead > -LongestLag ? due + passed : realTime.Elapsed;
        if (realTime.Elapsed - lookedAt >= FrameInterval || Lead >= FrameInterval)
        {
            Show();
        }
    }

    public void Show()
    {
        if (Board is not { } board)
        {
            return;
        }

        lookedAt = realTime.Elapsed;

        // A screen that the program has not used is not shown. One that has been stays, since going back may clear it.
        var hasPicture = shown?.Picture is not null || board.Find<IGraphicScreen>() is { HasDrawn: true };
        var hasText = shown?.TextRows is not null || board.Find<ITextScreen>() is { HasDrawn: true };
        var frame = new LiveFrame(hasPicture ? LiveFrame.PictureOf(board) : null, hasText ? LiveFrame.TextRowsOf(board) : null);
        if (!frame.LooksLike(shown ?? new LiveFrame(null, null)))
        {
            shown = frame;
            connection.Raise("asmdsl/screen", new JsonObject
            {
                ["png"] = frame.Picture is { } picture ? Convert.ToBase64String(picture.ToPng()) : null,
                ["rows"] = frame.TextRows is { } rows ? new JsonArray([.. rows.Select(row => JsonValue.Create(row))]) : null,
            });
        }
    }

    private bool IsPaced(Board board) => debugger.HasPolled || (board.Frames > 0 && shown is not null);
}
