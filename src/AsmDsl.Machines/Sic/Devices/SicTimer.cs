using AsmDsl.Devices;

namespace AsmDsl.Machines.Sic;

/// <summary>The XE's interval timer. It starts at zero, and requests an interrupt for as long as it has run out.</summary>
internal sealed class SicTimer : Device
{
    private bool isCounting;

    public void Set(long steps)
    {
        isCounting = steps > 0;
        CancelAlarm();
        if (isCounting)
        {
            SetAlarm(Board.Clock.After(steps));
        }

        Request();
    }

    /// <summary>Brings its line up to date. That is put off until the class is allowed, so that other programs have no request.</summary>
    public void Request() => HoldLine(SicInterruptClass.Timer.Number, !isCounting);

    public override void OnAlarm(Alarm alarm) => Set(0);
}
