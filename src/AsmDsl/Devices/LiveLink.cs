using System.Collections.Concurrent;

namespace AsmDsl.Devices;

/// <summary>
/// Joins a running machine to a person, through <see cref="RunOptions.Live"/>. The run keeps to real time, and its input comes from here.
/// Any thread may use a link.
/// </summary>
/// <remarks>Input waits in a queue until the machine takes it. While that is full, the methods drop it and give false.</remarks>
internal sealed class LiveLink
{
    private const int MostQueued = 4096;
    private const double Slowest = 0.01;

    private readonly ConcurrentQueue<Action<Board>> queue = new();
    private readonly object arrival = new();
    private volatile bool isClosed;
    private volatile LiveFrame? frame;
    private double speed = 1;

    /// <summary>Is called on the machine's thread with each frame that differs from the last. It should not take long.</summary>
    public Action<LiveFrame>? FrameChanged { get; init; }

    /// <summary>The latest frame, or null before the first.</summary>
    public LiveFrame? Frame => frame;

    /// <summary>The seconds of the machine's clock that pass in a real one. Infinity runs it as fast as it goes.</summary>
    public double Speed
    {
        get => Volatile.Read(ref speed);
        set => Volatile.Write(ref speed, value >= Slowest ? value : Slowest);
    }

    public bool Type(string text) => Post(board => board.Machine.AppendInput(text));

    /// <summary>Puts a key down, by its Windows code. That types nothing: send its character too, if it has one.</summary>
    public bool Press(int code) => Post(board => board.Keyboard.Press(code));

    public bool Release(int code) => Post(board => board.Keyboard.Release(code));

    public bool SetMouse(MouseState state) => Post(board => board.Mouse.Update(state));

    /// <summary>Has something done on the machine's thread, between instructions or while one waits for input.</summary>
    public bool Post(Action<Board> change)
    {
        if (queue.Count >= MostQueued)
        {
            return false;
        }

        queue.Enqueue(change);
        Signal();
        return true;
    }

    /// <summary>Says that no more will be typed, so that a read meets the end of the input and does not wait.</summary>
    public void CloseInput()
    {
        isClosed = true;
        Signal();
    }

    /// <summary>Takes a frame. Only the machine's thread may call it, as it should once the run has ended.</summary>
    public void Publish(Board board)
    {
        var next = LiveFrame.Of(board);
        if (frame is null || !frame.LooksLike(next))
        {
            frame = next;
            FrameChanged?.Invoke(next);
        }
    }

    /// <summary>For the machine's thread: the next change to make, if any.</summary>
    public Action<Board>? Take() => queue.TryDequeue(out var change) ? change : null;

    /// <summary>For the machine's thread: waits for a change to make, and gives false if the input is closed instead.</summary>
    public bool WaitForChange(CancellationToken cancellation)
    {
        using var registration = cancellation.Register(Signal);
        lock (arrival)
        {
            while (queue.IsEmpty && !isClosed)
            {
                cancellation.ThrowIfCancellationRequested();
                Monitor.Wait(arrival);
            }
        }

        return !queue.IsEmpty;
    }

    private void Signal()
    {
        lock (arrival)
        {
            Monitor.PulseAll(arrival);
        }
    }
}
