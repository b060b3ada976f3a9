namespace AsmDsl.Devices;

/// <summary>The clock and the interrupt lines of the machine that an <see cref="IClockedDevice"/> is mapped into.</summary>
public sealed class DeviceConnection
{
    private readonly Board board;
    private readonly int number;

    internal DeviceConnection(Board board, int number)
    {
        this.board = board;
        this.number = number;
    }

    /// <summary>The time on the machine's own clock.</summary>
    public TimeSpan Time => board.Clock.Elapsed;

    /// <summary>Has <see cref="IClockedDevice.OnAlarm"/> called once, after some time. It replaces any earlier alarm.</summary>
    public void SetAlarm(TimeSpan delay)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(delay, TimeSpan.Zero);
        board.DeviceAt(number).SetAlarm(board.Clock.After(board.Clock.TicksIn(delay)));
    }

    /// <summary>Cancels the alarm, if one is still to come.</summary>
    public void CancelAlarm() => board.DeviceAt(number).CancelAlarm();

    /// <summary>Starts or ends a request for an interrupt. It lasts until the device ends it, so a handler must serve the device.</summary>
    /// <param name="line">The line or level, as the machine's page numbers them.</param>
    /// <param name="isRequested">Whether the device wants attention.</param>
    /// <exception cref="InvalidOperationException">The machine has no interrupts.</exception>
    /// <exception cref="ArgumentOutOfRangeException">It has no such line.</exception>
    public void SetInterrupt(int line, bool isRequested)
    {
        SimulatorDevices.RequireLine(board, line);
        board.DeviceAt(number).HoldLine(line, isRequested);
    }
}
