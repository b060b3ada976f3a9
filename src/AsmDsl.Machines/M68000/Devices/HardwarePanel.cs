using System.Text;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>EASy68K's digits, LEDs, switches and buttons. They are ordinary memory, which this draws and lets the mouse change.</summary>
internal sealed class HardwarePanel(MemorySpace memory, bool isShownAtFirst) : Device
{
    public const ulong Digits = 0xE00000, Leds = 0xE00010, Switches = 0xE00012, Buttons = 0xE00014;
    public const int Height = 64;

    private const uint Background = 0x303030, Dark = 0x181818, Lit = 0xFF2020, On = 0x40E040;
    private const int LabelsLeft = 256, LampsLeft = 316, InterruptsLeft = 492, Pitch = 20;
    private const byte NonePressed = 0xFF;

    // Segments a to g, and the point.
    private static readonly Area[] Segments =
    [
        new(3, 0, 16, 2), new(17, 3, 19, 19), new(17, 23, 19, 39), new(3, 40, 16, 42),
        new(0, 23, 2, 39), new(0, 3, 2, 19), new(3, 20, 16, 22), new(22, 40, 24, 42),
    ];

    private ulong heldByMouse;
    private bool hasSetButtons;

    public static MachineSetting Shown { get; } = new("hardware-panel", 0, 0, 1, "1 to show the hardware panel from the start");

    public bool IsShown { get; set; } = isShownAtFirst;

    /// <summary>Darkens the panel and turns its switches off, in memory that would otherwise be all ones.</summary>
    public static void TurnOff(IMachineState machine, MemorySpace memory)
    {
        for (var address = Digits; address <= Switches; address += 2)
        {
            machine.Store(memory, address, 0);
        }
    }

    /// <summary>A button reads as 0 while it is pressed. Memory that starts as zeros is put right when the program asks for them.</summary>
    public void SetUpButtons()
    {
        if (!hasSetButtons && Read(Buttons) == 0)
        {
            Write(Buttons, NonePressed);
        }

        hasSetButtons = true;
    }

    public Canvas Draw(int width)
    {
        var canvas = new Canvas(width, Height, Background);
        for (var i = 0; i < 8; i++)
        {
            DrawDigit(canvas, Read(Digits + (ulong)(2 * i)), left: 10 + (30 * i), top: 10);
        }

        DrawLamps(canvas, Leds, "LEDs", Read(Leds), Lit);
        DrawLamps(canvas, Switches, "switch", Read(Switches), On);
        DrawLamps(canvas, Buttons, "button", ~Read(Buttons), On);
        Label(canvas, "interrupt", InterruptsLeft, top: 4, Background);
        for (var level = 1; level <= M68000Interrupts.HighestLevel; level++)
        {
            var button = InterruptButton(level);
            new Ink(Dark).Fill(canvas, button);
            Font.Default.Draw(canvas, (byte)('0' + level), button.Left + 4, button.Top, Dark);
        }

        return canvas;
    }

    public override void OnInput(InputChange change)
    {
        if (change == InputChange.MouseDown && IsShown)
        {
            Click(Board.Mouse.Current.X, Board.Mouse.Current.Y - Board.Find<EasyScreen>()!.WindowHeight);
        }
        else if (change == InputChange.MouseUp && heldByMouse != 0)
        {
            Write(Buttons, Read(Buttons) | heldByMouse);
            heldByMouse = 0;
        }
    }

    /// <summary>The LEDs, switches and buttons each have a row, with bit 7 on the left.</summary>
    private static Area Lamp(ulong address, int bit) =>
        Area.At(LampsLeft + ((7 - bit) * Pitch), 4 + ((int)(address - Leds) / 2 * Pitch), 16, 16);

    private static Area InterruptButton(int level) => Area.At(InterruptsLeft + ((level - 1) * Pitch), 4 + Pitch, 16, 16);

    private static void Label(Canvas canvas, string text, int left, int top, uint background) =>
        Font.Default.Draw(canvas, Encoding.ASCII.GetBytes(text), left, top, background);

    private static void DrawDigit(Canvas canvas, ulong bits, int left, int top)
    {
        for (var bit = 0; bit < Segments.Length; bit++)
        {
            var segment = Segments[bit];
            var area = Area.At(left + segment.Left, top + segment.Top, segment.Width, segment.Height);
            new Ink((bits >> bit) % 2 == 1 ? Lit : Dark).Fill(canvas, area);
        }
    }

    private static void DrawLamps(Canvas canvas, ulong address, string name, ulong bits, uint colour)
    {
        Label(canvas, name, LabelsLeft, Lamp(address, 0).Top, Background);
        for (var bit = 0; bit < 8; bit++)
        {
            new Ink((bits >> bit) % 2 == 1 ? colour : Dark).Fill(canvas, Lamp(address, bit));
        }
    }

    private void Click(int x, int y)
    {
        for (var bit = 0; bit < 8; bit++)
        {
            if (Lamp(Switches, bit).Contains(x, y))
            {
                Write(Switches, Read(Switches) ^ (1UL << bit));
            }
            else if (Lamp(Buttons, bit).Contains(x, y))
            {
                heldByMouse |= 1UL << bit;
                Write(Buttons, Read(Buttons) & ~heldByMouse);
            }
            else if (bit > 0 && InterruptButton(bit).Contains(x, y))
            {
                Board.Latch(bit);
            }
        }
    }

    private ulong Read(ulong address) => Board.Machine.Peek(memory, address, cells: 1);

    private void Write(ulong address, ulong value) => Board.Machine.Store(memory, address, value);
}
