using AsmDsl.Devices;

namespace AsmDsl.Machines.Mips;

/// <summary>SPIM's timer. Count goes up every 10 ms, and asks for an interrupt when it becomes equal to Compare.</summary>
internal sealed class MipsTimer : Device
{
    private const int Line = 7;
    private const long Wrap = 1L << 32;

    // Count is worked out from the clock: it was firstCount at firstTick.
    private long firstTick;
    private uint firstCount;

    public uint Count => (uint)(firstCount + Periods);

    public uint Compare { get; private set; }

    private long Period => Board.Clock.TicksInMilliseconds(10);

    private long Periods => (Board.Clock.Now - firstTick) / Period;

    public void SetCount(uint count)
    {
        firstTick = Board.Clock.Now;
        firstCount = count;
        Schedule();
    }

    public void SetCompare(uint compare)
    {
        Compare = compare;
        HoldLine(Line, false);
        Schedule();
    }

    /// <summary>Ends its request, if its line is among some.</summary>
    public void Withdraw(uint lines) => HoldLine(Line, (HeldLines & ~lines) != 0);

    public override void OnAlarm(Alarm alarm) => HoldLine(Line, true);

    private void Schedule()
    {
        var toGo = Compare == Count ? Wrap : Compare - Count;
        SetAlarm(firstTick + ((Periods + toGo) * Period));
    }
}
