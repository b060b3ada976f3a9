using AsmDsl.Devices;

namespace AsmDsl.Tests.Devices;

/// <summary>A user's device that counts beats. Its first word is the count, and a store serves its interrupt.</summary>
internal sealed class Metronome(TimeSpan period, int? line = null) : IClockedDevice
{
    private DeviceConnection connection = null!;

    public long Beats { get; private set; }

    public long Reads { get; private set; }

    public List<TimeSpan> Times { get; } = [];

    public void Connect(DeviceConnection connection)
    {
        this.connection = connection;
        connection.SetAlarm(period);
    }

    public long Read(long offset, int size)
    {
        Reads++;
        return Beats;
    }

    public void Write(long offset, int size, long value) => Request(false);

    public void OnAlarm()
    {
        Beats++;
        Times.Add(connection.Time);
        connection.SetAlarm(period);
        Request(true);
    }

    public bool IsSteady(long offset) => true;

    public object? Save() => Beats;

    public void Restore(object? state) => Beats = (long)state!;

    private void Request(bool isRequested)
    {
        if (line is { } level)
        {
            connection.SetInterrupt(level, isRequested);
        }
    }
}
