using AsmDsl.Devices;

namespace AsmDsl.Machines.Sic;

/// <summary>The byte after the graphic screen, which becomes 1 at each repaint. A program waits for that to pace its frames.</summary>
internal sealed class SicRepaintFlag(ulong address) : PolledByte(address)
{
    private const int RepaintsPerSecond = 120;

    private bool isAwaited;

    public override void Refresh()
    {
        if (Value != 0 || isAwaited)
        {
            return;
        }

        var period = Math.Max(1, Board.Clock.TicksPerSecond / RepaintsPerSecond);
        isAwaited = true;
        SetAlarm(((Board.Clock.Now / period) + 1) * period);
        Board.EndFrame();
    }

    public override void OnAlarm(Alarm alarm)
    {
        isAwaited = false;
        Value = 1;
    }
}
