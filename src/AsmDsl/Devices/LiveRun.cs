using System.Diagnostics;

namespace AsmDsl.Devices;

/// <summary>The machine's end of a <see cref="LiveLink"/>: every so often it shows a frame, waits for real time, and takes input.</summary>
internal sealed class LiveRun(LiveLink link, Board board, RunOptions options)
{
    private const int VisitsPerSecond = 100;

    // A machine that has fallen further behind than this, as it does while it waits for input, does not race to catch up.
    private static readonly TimeSpan LongestLag = TimeSpan.FromMilliseconds(100);

    // A picture that the program has not called complete may be half drawn, so it is shown only if no complete one comes.
    private static readonly TimeSpan CompleteFrameInterval = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan PartialFrameInterval = TimeSpan.FromMilliseconds(50);

    private readonly long start = Stopwatch.GetTimestamp();
    private TimeSpan due;
    private TimeSpan shownAt = -PartialFrameInterval;
    private long pacedTick = board.Clock.Now;
    private long seenFrames;

    public long NextTick { get; private set; }

    private TimeSpan RealTime => Stopwatch.GetElapsedTime(start);

    public void Serve()
    {
        var now = board.Clock.Now;
        var isVisitDue = now >= NextTick || now < pacedTick;
        var isComplete = board.Frames != seenFrames || board.WakeTick > now;
        if (!isVisitDue && board.Frames == seenFrames)
        {
            return;
        }

        seenFrames = board.Frames;
        if (RealTime - shownAt >= (isComplete ? CompleteFrameInterval : PartialFrameInterval))
        {
            Show();
        }

        if (isVisitDue)
        {
            Pace(now);
            TakeInput();
            NextTick = now + Math.Max(1, board.Clock.TicksPerSecond / VisitsPerSecond);
        }
    }

    public void AwaitInput()
    {
        while (board.Keyboard.Peek() == Keyboard.None)
        {
            Show();
            if (!link.WaitForChange(options.Cancellation))
            {
                return;
            }

            TakeInput();
        }
    }

    private void Show()
    {
        options.Output?.Flush();
        link.Publish(board);
        shownAt = RealTime;
    }

    private void Pace(long now)
    {
        due += board.Clock.TimeOf(now - pacedTick) / link.Speed;
        pacedTick = now;
        var ahead = due - RealTime;
        if (ahead > TimeSpan.Zero)
        {
            options.Cancellation.WaitHandle.WaitOne(ahead);
        }
        else if (-ahead > LongestLag)
        {
            due = RealTime;
        }
    }

    /// <summary>Stops after a key or button goes down, so that the program can see it down even if its release is waiting.</summary>
    private void TakeInput()
    {
        while (link.Take() is { } change)
        {
            var keys = board.Keyboard.KeysDown;
            var buttons = board.Mouse.Current.Flags & MouseFlags.Buttons;
            change(board);
            if (board.Keyboard.KeysDown > keys || (board.Mouse.Current.Flags & MouseFlags.Buttons) > buttons)
            {
                return;
            }
        }
    }
}
