using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>The two screens and the keyboard that SicTools gives the XE. All three are ordinary memory.</summary>
/// <remarks>
/// In SicTools a device works once its user has opened its window. Here the keyboard and the repaint flag work if the program's bytes
/// hold their address. For any other program that memory stays plain: quick, provable, and never changed behind its back.
/// </remarks>
internal static class SicToolsDevices
{
    private const long LastAddress = 0xFFFFF;
    private const int AddressBits = 20;

    private static readonly MachineSetting Graphics = new("graphics", 0xA000, 0, LastAddress, "the address of the graphic screen");
    private static readonly MachineSetting Width = new("width", 64, 1, 1024, "the pixels in a row of the graphic screen");
    private static readonly MachineSetting Height = new("height", 64, 1, 1024, "the rows of the graphic screen");
    private static readonly MachineSetting Text = new("text", 0xB800, 0, LastAddress, "the address of the text screen");
    private static readonly MachineSetting Columns = new("columns", 80, 1, 256, "the characters in a row of the text screen");
    private static readonly MachineSetting Rows = new("rows", 25, 1, 256, "the rows of the text screen");
    private static readonly MachineSetting Keyboard = new("keyboard", 0xC000, 0, LastAddress, "the address of the last key, or 0 for none");

    public static MachineSetting Frequency { get; } =
        new("frequency", 1_000_000, 1, 1_000_000_000, "the instructions in a second of the machine's clock") { IsFixed = true };

    public static IReadOnlyList<MachineSetting> Settings { get; } = [Graphics, Width, Height, Text, Columns, Rows, Keyboard, Frequency];

    public static IEnumerable<Device> Create(MemorySpace memory, IHost host) =>
    [
        new Framebuffer(memory, (ulong)host.Setting(Graphics), (int)host.Setting(Width), (int)host.Setting(Height), 1, ColourOf),
        new TextBuffer(memory, (ulong)host.Setting(Text), (int)host.Setting(Columns), (int)host.Setting(Rows)),
        new SicKeyboard((ulong)host.Setting(Keyboard)),
        new SicRepaintFlag(FlagAddress(host)),
    ];

    /// <summary>Watches the bytes that the program evidently polls. It does not make the board.</summary>
    public static void Connect(IMachineState machine)
    {
        var image = machine.Image;
        var key = (ulong)machine.Host.Setting(Keyboard);
        if (key != 0 && !IsAmidProgram(image, key))
        {
            // An address that the user has chosen needs no evidence.
            if (key != (ulong)Keyboard.Default || Holds(image, key, IsAddress))
            {
                PolledBytePort.Map<SicKeyboard>(machine, key);
            }

            // A word that is loaded from here has the key in its low byte.
            var word = key - (SicCpu.WordBytes - 1);
            if (word < key && Holds(image, word, IsAddress))
            {
                PolledBytePort.Map<SicKeyboard>(machine, word);
            }
        }

        // Many programs name this address only as the end of the screen.
        var flag = FlagAddress(machine.Host);
        if (!IsAmidProgram(image, flag) && Holds(image, flag, IsLoadedByte))
        {
            PolledBytePort.Map<SicRepaintFlag>(machine, flag);
        }
    }

    private static ulong FlagAddress(IHost host) =>
        (ulong)((host.Setting(Graphics) + (host.Setting(Width) * host.Setting(Height))) & LastAddress);

    /// <summary>A byte is two bits each of intensity, red, green and blue.</summary>
    private static uint ColourOf(uint pixel)
    {
        var step = 20 * ((pixel >> 6) + 1);
        return (Level(4) << 16) | (Level(2) << 8) | Level(0);

        uint Level(int shift) => ((pixel >> shift) & 3) * step;
    }

    private static bool IsAmidProgram(Image image, ulong address) =>
        image.SegmentAt(image.Machine.DataSpace, address - 1)?.Contains(address + SicCpu.WordBytes) == true;

    /// <summary>Whether the 12 bits before an address make it a word of data, or the operand of format 4, indexed or not.</summary>
    private static bool IsAddress(uint before) => (before & 0xF) is 0b0000 or 0b0001 or 0b1001;

    /// <summary>Whether they make it the operand of <c>+LDCH</c>.</summary>
    private static bool IsLoadedByte(uint before) => before == 0x531;

    private static bool Holds(Image image, ulong address, Func<uint, bool> isUse)
    {
        foreach (var segment in image.Segments)
        {
            var bytes = segment.Cells.Bytes;
            uint window = 0;
            for (var i = 0; i < segment.Cells.Count; i++)
            {
                window = (window << 8) | bytes[i];
                if ((window & LastAddress) == (long)address && isUse(window >> AddressBits))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
