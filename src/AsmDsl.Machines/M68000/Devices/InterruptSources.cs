using AsmDsl.Devices;
using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>What requests interrupts: a timer for each level, the keys and the mouse. A request lasts until it is taken.</summary>
internal sealed class InterruptSources(bool isEnabledAtFirst) : Device
{
    private long[] periods = new long[M68000Interrupts.HighestLevel + 1];
    private Dictionary<InputChange, int> levels = [];

    public static MachineSetting Enabled { get; } =
        new("exceptions", 0, 0, 1, "1 to take interrupts without task 32, as EASy68K's Enable Exceptions does");

    /// <summary>Until this is set, every request waits.</summary>
    public bool IsEnabled { get; set; } = isEnabledAtFirst;

    /// <summary>The level at which some input interrupts, or 0 if it does not.</summary>
    public int LevelOf(InputChange change) => levels.TryGetValue(change, out var level) ? level : 0;

    public void SetLevel(InputChange change, int level) => levels[change] = level;

    /// <summary>Starts a level's timer afresh. A period of zero stops it.</summary>
    public void SetTimer(int level, long milliseconds)
    {
        periods[level] = Board.Clock.TicksInMilliseconds(milliseconds);
        if (milliseconds == 0)
        {
            CancelAlarm(level);
        }
        else
        {
            SetAlarm(Board.Clock.After(periods[level]), level);
        }
    }

    public override void OnAlarm(Alarm alarm)
    {
        Board.Latch(alarm.Tag);
        SetAlarm(alarm.Tick + periods[alarm.Tag], alarm.Tag);
    }

    public override void OnInput(InputChange change)
    {
        if (LevelOf(change) is not 0 and var level)
        {
            Board.Latch(level);
        }
    }

    public override Device Clone()
    {
        var copy = (InterruptSources)base.Clone();
        copy.periods = [.. periods];
        copy.levels = new(levels);
        return copy;
    }
}
