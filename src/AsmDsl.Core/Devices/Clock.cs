namespace AsmDsl.Devices;

/// <summary>
/// A machine's own time, in ticks: its cycles if it counts them and otherwise its steps, plus the time that it has spent waiting.
/// It never looks at the host's clock.
/// </summary>
internal sealed class Clock(IBoardHost host)
{
    public const long Never = long.MaxValue;

    // Far beyond any run, and small enough to add to.
    private const long Longest = long.MaxValue / 4;

    // In order of their ticks, and then of setting. The array is replaced and never changed, so a snapshot can share it.
    private Alarm[] alarms = [];
    private long waited;

    public long TicksPerSecond { get; } = host.Image.Machine.TicksPerSecond;

    public long Now => host.Cycles + waited;

    public TimeSpan Elapsed => TimeOf(Now);

    public long Milliseconds => (long)(Now * 1000m / TicksPerSecond);

    public long NextAlarm => alarms.Length == 0 ? Never : alarms[0].Tick;

    public long TicksIn(TimeSpan time) => Limit(Math.Ceiling((decimal)time.Ticks * TicksPerSecond / TimeSpan.TicksPerSecond));

    public long TicksInMilliseconds(long milliseconds) => Limit((decimal)milliseconds * TicksPerSecond / 1000);

    public TimeSpan TimeOf(long ticks) => new(Limit((decimal)ticks * TimeSpan.TicksPerSecond / TicksPerSecond));

    /// <summary>An alarm is always in the future, so that a device which keeps setting one cannot stop the machine.</summary>
    public void Set(Alarm alarm)
    {
        Cancel(alarm.Device, alarm.Tag);
        alarms = [.. alarms.Append(alarm with { Tick = Math.Max(alarm.Tick, Now + 1) }).OrderBy(each => each.Tick)];
    }

    public void Cancel(int device, int tag)
    {
        alarms = Array.FindAll(alarms, alarm => alarm.Device != device || alarm.Tag != tag);
        host.NoteChange();
    }

    /// <summary>Removes the first alarm if it is due.</summary>
    public Alarm? TakeDue()
    {
        if (NextAlarm > Now)
        {
            return null;
        }

        var first = alarms[0];
        Cancel(first.Device, first.Tag);
        return first;
    }

    /// <summary>Lets time pass in which no instruction runs.</summary>
    public void SkipTo(long tick) => waited = Math.Min(waited + Math.Max(0, tick - Now), Longest);

    /// <summary>The tick that is some ticks from now, or the last that the clock can reach.</summary>
    public long After(long ticks) => Math.Min(Now + Math.Min(Math.Max(ticks, 0), Longest), Longest);

    public Snapshot Save() => new(alarms, waited);

    public void Restore(Snapshot? saved)
    {
        alarms = saved?.Alarms ?? [];
        waited = saved?.Waited ?? 0;
    }

    private static long Limit(decimal ticks) => (long)Math.Min(Math.Max(ticks, 0), Longest);

    internal sealed record Snapshot(Alarm[] Alarms, long Waited);
}
