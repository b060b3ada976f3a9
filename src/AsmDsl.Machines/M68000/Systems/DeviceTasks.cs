using System.Text;
using AsmDsl.Devices;
using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>The tasks of TRAP #15 for the clock, key state, the mouse, the hardware panel and sound. Each needs the board.</summary>
internal readonly struct DeviceTasks(TaskRegisters registers, IMachineState state)
{
    private const uint Version = 0x0005_1001;
    private const int StartsTimer = 0x80;

    // 12:34:56.78, in hundredths of a second. Games seed their random numbers from the time of day, and zero can stall them for good.
    private const uint TimeOfDay = 4_529_678;

    private Board Board => state.Board;

    private uint TimeAtStart => state.Image.Machine is M68000Machine { IsEasy68K: true } ? TimeOfDay : 0;

    /// <summary>Carries out a task, or returns false if it is not one of these.</summary>
    public bool Run(int task)
    {
        switch (task)
        {
            case 8:
                registers.SetLong(1, TimeAtStart + (uint)(Board.Clock.Milliseconds / 10));
                return true;
            case 19:
                ReadKeys();
                return true;
            case 23:
                Board.Sleep(Board.Clock.TicksInMilliseconds(10L * registers.Long(1)));
                return true;
            case 32:
                UseHardware(registers.Byte(1));
                return true;
            case 60:
                SetLevels(InputChange.MouseDown, InputChange.MouseUp, InputChange.MouseMove);
                return true;
            case 61:
                ReadMouse();
                return true;
            case 62:
                SetLevels(InputChange.KeyDown, InputChange.KeyUp);
                Board.Get<TypedKeys>().Watch();
                return true;
            case 71:
                LoadSound(isDirectX: false);
                return true;
            case >= 70 and <= 77:
                registers.SetWord(0, UseSound(task) ? 1 : 0);
                return true;
            default:
                return false;
        }
    }

    private void ReadKeys()
    {
        var typed = Board.Get<TypedKeys>();
        typed.Watch();
        var keyboard = Board.Keyboard;
        var codes = registers.Long(1);
        if (codes == 0)
        {
            typed.NoteSeen(keyboard.LastPressed);
            registers.SetHalves(1, keyboard.LastReleased, keyboard.LastPressed);
            return;
        }

        uint states = 0;
        for (var shift = 0; shift < 32; shift += 8)
        {
            var code = (byte)(codes >> shift);
            if (keyboard.IsDown(code))
            {
                typed.NoteSeen(code);
                states |= 0xFFU << shift;
            }
        }

        registers.SetLong(1, states);
    }

    private void ReadMouse()
    {
        MouseState? chosen = registers.Byte(1) switch
        {
            0 => Board.Mouse.Current,
            1 => Board.Mouse.AtLastRelease,
            2 => Board.Mouse.AtLastPress,
            _ => null,
        };
        registers.SetLong(0, (uint)(chosen?.Flags ?? MouseFlags.None));
        if (chosen is { } mouse)
        {
            registers.SetHalves(1, mouse.Y, mouse.X);
        }
    }

    /// <summary>D1.W has a level in its high byte, and from bit 0 up a bit for each of the changes that is to have it.</summary>
    private void SetLevels(params InputChange[] changes)
    {
        var level = (ushort)registers.Word(1) >> 8;
        for (var bit = 0; bit < changes.Length && level <= M68000Interrupts.HighestLevel; bit++)
        {
            if ((registers.Byte(1) >> bit) % 2 == 1)
            {
                Board.Get<InterruptSources>().SetLevel(changes[bit], level);
            }
        }
    }

    private void UseHardware(int choice)
    {
        switch (choice)
        {
            case 0:
                ShowPanel();
                break;
            case 1:
                GiveAddress(HardwarePanel.Digits);
                break;
            case 2:
                GiveAddress(HardwarePanel.Leds);
                break;
            case 3:
                GiveAddress(HardwarePanel.Switches);
                break;
            case 4:
                registers.SetLong(1, Version);
                break;
            case 5:
                Board.Get<InterruptSources>().IsEnabled = true;
                break;
            case 6:
                SetTimer(registers.Byte(2));
                break;
            case 7:
                GiveAddress(HardwarePanel.Buttons);
                Board.Get<HardwarePanel>().SetUpButtons();
                break;
        }
    }

    private void ShowPanel()
    {
        Board.Get<HardwarePanel>().IsShown = true;
        Board.Get<EasyScreen>().HasDrawn = true;
    }

    private void GiveAddress(ulong address)
    {
        ShowPanel();
        registers.SetLong(1, (uint)address);
    }

    private void SetTimer(int command)
    {
        var sources = Board.Get<InterruptSources>();
        for (var level = 1; level <= M68000Interrupts.HighestLevel; level++)
        {
            if (command == StartsTimer + level)
            {
                sources.SetTimer(level, registers.Long(3));
            }
            else if (command == level || command == 0)
            {
                sources.SetTimer(level, milliseconds: 0);
            }
        }
    }

    /// <summary>No file is opened, so only a number that has not been loaded fails.</summary>
    private bool UseSound(int task)
    {
        var isDirectX = task is (>= 73 and <= 75) or 77;
        switch (task)
        {
            case 70 or 73:
                Board.Speaker.Play(SoundName());
                return true;
            case 74:
                LoadSound(isDirectX);
                return true;
            case 76 or 77 when registers.Long(2) > 1:
                // 0 and 1 play once and over again, and 2 and 3 stop.
                return registers.Long(2) <= 3;
            default:
                return PlayLoadedSound(isDirectX);
        }
    }

    private string SoundName() => Encoding.UTF8.GetString(registers.Text());

    private void LoadSound(bool isDirectX) => Board.Get<SoundBank>().Names[(isDirectX, registers.Byte(1))] = SoundName();

    private bool PlayLoadedSound(bool isDirectX)
    {
        if (!Board.Get<SoundBank>().Names.TryGetValue((isDirectX, registers.Byte(1)), out var name))
        {
            return false;
        }

        Board.Speaker.Play(name);
        return true;
    }
}
