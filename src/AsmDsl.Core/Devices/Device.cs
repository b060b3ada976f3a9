namespace AsmDsl.Devices;

/// <summary>Something on a machine's <see cref="Devices.Board"/>, whose state is part of a snapshot.</summary>
/// <remarks>
/// Restoring a snapshot replaces each device with a clone. So nothing may keep a reference to a device, not even another device or an
/// environment: ask <see cref="Board.Get"/> each time. A constructor must be cheap, because all devices are made when one is needed.
/// </remarks>
internal abstract class Device
{
    public Board Board { get; private set; } = null!;

    /// <summary>Its position on the board, which a clone shares.</summary>
    public int Number { get; private set; }

    /// <summary>A bit for each interrupt line that it is holding up.</summary>
    public uint HeldLines { get; private set; }

    public void PlugInto(Board board, int number)
    {
        Board = board;
        Number = number;
    }

    /// <summary>Has <see cref="OnAlarm"/> called when the clock reaches a tick, in place of any alarm that has the same tag.</summary>
    public void SetAlarm(long tick, int tag = 0) => Board.Clock.Set(new Alarm(tick, Number, tag));

    public void CancelAlarm(int tag = 0) => Board.Clock.Cancel(Number, tag);

    /// <summary>Starts or ends a request that lasts until the device is served. Several devices may hold one line.</summary>
    public void HoldLine(int line, bool isHeld)
    {
        HeldLines = isHeld ? HeldLines | (1U << line) : HeldLines & ~(1U << line);
        Board.NoteChange();
    }

    /// <summary>Runs between two instructions. A repeating timer counts on from <see cref="Alarm.Tick"/>, to avoid drift.</summary>
    public virtual void OnAlarm(Alarm alarm)
    {
    }

    /// <summary>Runs between two instructions, or while one waits for input, after the keyboard or the mouse has changed.</summary>
    public virtual void OnInput(InputChange change)
    {
    }

    /// <summary>A copy that shares nothing that either may change. A device with an array or a list must override it.</summary>
    public virtual Device Clone() => (Device)MemberwiseClone();

    /// <summary>The device to put on the board when a snapshot that holds this one is restored.</summary>
    public virtual Device Restore() => Clone();
}
