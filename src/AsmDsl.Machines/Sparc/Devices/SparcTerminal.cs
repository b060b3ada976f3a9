using AsmDsl.Devices;
using AsmDsl.Execution;

namespace AsmDsl.Machines.Sparc;

/// <summary>The textbook's terminal: a display and a keyboard, each with a byte of data and a byte of status.</summary>
internal sealed class SparcTerminal : RegisterDevice
{
    public const ulong Address = 0xFFFF0000, Length = 16;

    private const ulong DisplayData = 0, DisplayStatus = 4, KeyboardData = 8, KeyboardStatus = 12;
    private const ulong Ready = 0x80, Error = 0x40, InterruptEnable = 0x20, Reset = 0x01;

    // The book gives neither levels nor a speed.
    private const int DisplayLevel = 11, KeyboardLevel = 12;
    private const int TicksPerCharacter = 100;

    private ulong displayStatus = Ready;
    private ulong keyboardEnable;
    private ulong lastKey;

    private bool HasKey => Board.Keyboard.Peek() != Keyboard.None;

    public override bool IsSteady(ulong offset) => offset != KeyboardData;

    public override ulong Load(ulong offset, int cells) => RegisterAt(offset, cells) switch
    {
        DisplayStatus => displayStatus,
        KeyboardData => TakeKey(),
        KeyboardStatus => keyboardEnable | (HasKey ? Ready : 0),
        _ => 0,
    };

    public override void Store(ulong offset, ulong value, int cells)
    {
        switch (RegisterAt(offset, cells))
        {
            case DisplayData:
                Send((byte)value);
                break;
            case DisplayStatus:
                ControlDisplay(value);
                break;
            case KeyboardStatus:
                keyboardEnable = (value & Reset) != 0 ? 0 : value & InterruptEnable;
                OnInput(InputChange.Text);
                break;
        }
    }

    public override void OnAlarm(Alarm alarm)
    {
        displayStatus |= Ready;
        HoldLine(DisplayLevel, (displayStatus & InterruptEnable) != 0);
    }

    public override void OnInput(InputChange change) => HoldLine(KeyboardLevel, keyboardEnable != 0 && HasKey);

    private static ulong RegisterAt(ulong offset, int cells) => cells == 1 && offset % 4 == 0
        ? offset
        : throw new MachineFault(FaultKind.InvalidAddress, "the terminal's registers are bytes, four apart; use ldub and stb");

    private ulong TakeKey()
    {
        lastKey = HasKey ? (ulong)Board.Keyboard.Take() : lastKey;
        return lastKey;
    }

    private void Send(byte character)
    {
        if ((displayStatus & Ready) == 0)
        {
            displayStatus |= Error;
            return;
        }

        Board.Machine.Host.Write(character);
        displayStatus &= ~Ready;
        HoldLine(DisplayLevel, false);
        SetAlarm(Board.Clock.After(TicksPerCharacter));
    }

    /// <summary>Enabling the interrupt raises none, since a program sends its first character itself. Only becoming ready does.</summary>
    private void ControlDisplay(ulong command)
    {
        if ((command & Reset) != 0)
        {
            displayStatus = Ready;
            CancelAlarm();
        }
        else
        {
            displayStatus = (displayStatus & ~InterruptEnable) | (command & InterruptEnable);
        }

        if ((displayStatus & InterruptEnable) == 0)
        {
            HoldLine(DisplayLevel, false);
        }
    }
}
