using System.Collections;
using AsmDsl.Devices;
using AsmDsl.Execution;

namespace AsmDsl.Machines.Sparc;

/// <summary>ISEM's black and white display. A program stores a command's arguments and then the command. A set pixel is white.</summary>
internal sealed class GxDevice : RegisterDevice, IGraphicScreen
{
    public const int Address = 0x100000, Length = 1024;
    public const int Width = 512, VisibleHeight = 512, Height = 576;

    private const int Status = 0, Command = 1, FirstArgument = 2;
    private const int Copy = 3;

    private int[]? registers;
    private BitArray? pixels;
    private bool drawsWhite;
    private int function;

    private enum Operation : uint
    {
        Open,
        Close,
        Color,
        Function,
        Line,
        Fill,
        Blit,
    }

    public bool IsOpen { get; private set; }

    public bool HasDrawn => pixels is not null;

    int IGraphicScreen.Width => Width;

    int IGraphicScreen.Height => VisibleHeight;

    private int[] Registers => registers ??= new int[Length / 4];

    /// <summary>The text of gx.h, which names the device's numbers.</summary>
    public static string Header()
    {
        string[] lines =
        [
            FormattableString.Invariant($"GX_BUFFER = {Address}"),
            .. Number("GX_", "OPEN CLOSE COLOR OP LINE FILL BLIT", 0, 1),
            .. Number("GX_", "STATUS CMD ARG", 0, 4),
            .. Number("GX_LINE_", "X1 Y1 X2 Y2", 8, 4),
            .. Number("GX_FILL_", "X Y W H", 8, 4),
            .. Number("GX_BLIT_", "X1 Y1 W H X2 Y2", 8, 4),
            .. Number("GX_", "CLEAR AND AND_REVERSE COPY AND_INVERTED NOOP XOR OR", 0, 1),
            .. Number("GX_", "NOR EQUIV INVERT OR_REVERSE COPY_INVERTED OR_INVERTED NAND SET", 8, 1),
        ];
        return string.Join("\n", lines) + "\n";

        static IEnumerable<string> Number(string prefix, string names, int first, int step) =>
            names.Split(' ').Select((name, i) => FormattableString.Invariant($"{prefix}{name} = {first + (i * step)}"));
    }

    /// <summary>Whether a pixel is white, as all are until something is drawn and as those off the display stay.</summary>
    public bool IsWhite(long x, long y) => pixels is null || !IsOnDisplay(x, y) || pixels[(int)((y * Width) + x)];

    public override ulong Load(ulong offset, int cells) => IndexOf(offset, cells) switch
    {
        Status => IsOpen ? 1U : 0,
        var index => (uint)Registers[index],
    };

    public override void Store(ulong offset, ulong value, int cells)
    {
        var index = IndexOf(offset, cells);
        Registers[index] = (int)value;
        if (index == Command)
        {
            Run((Operation)value, [.. Registers.Skip(FirstArgument).Take(6).Select(argument => (long)argument)]);
        }
    }

    public uint[] Capture() => [.. Enumerable.Range(0, Width * VisibleHeight).Select(i => IsWhite(i % Width, i / Width) ? 0xFFFFFFU : 0)];

    public override Device Clone()
    {
        var copy = (GxDevice)base.Clone();
        copy.registers = (int[]?)registers?.Clone();
        copy.pixels = (BitArray?)pixels?.Clone();
        return copy;
    }

    private static bool IsOnDisplay(long x, long y) => x is >= 0 and < Width && y is >= 0 and < Height;

    private static int IndexOf(ulong offset, int cells) =>
        cells == 4 ? (int)(offset / 4) : throw Misuse("the gx registers are words; use ld and st");

    private static MachineFault Misuse(string message) => new(FaultKind.InvalidAddress, message);

    private void Run(Operation command, long[] a)
    {
        switch (command)
        {
            case Operation.Open:
                IsOpen = true;
                pixels = new BitArray(Width * Height, true);
                drawsWhite = false;
                function = Copy;
                break;
            case > Operation.Blit:
                throw Misuse(FormattableString.Invariant($"the gx display has no command {(uint)command}; it has 0 to 6"));
            case var _ when !IsOpen:
                throw Misuse("the gx display is not open; store GX_OPEN (0) in its command register first");
            case Operation.Close:
                IsOpen = false;
                break;
            case Operation.Color:
                drawsWhite = a[0] != 0;
                break;
            case Operation.Function:
                function = (int)a[0] & 15;
                break;
            case Operation.Line:
                Line(x1: a[0], y1: a[1], x2: a[2], y2: a[3]);
                break;
            case Operation.Fill:
                Area(left: a[0], top: a[1], width: a[2], height: a[3], (_, _) => drawsWhite);
                break;
            case Operation.Blit:
                Area(left: a[4], top: a[5], width: a[2], height: a[3], (x, y) => IsWhite(a[0] + x, a[1] + y));
                break;
        }
    }

    // A function's four bits are its results: from the highest, for source and destination 00, 01, 10 and 11.
    private void Draw(long x, long y, bool source)
    {
        if (IsOnDisplay(x, y))
        {
            var bit = (source ? 0 : 2) + (IsWhite(x, y) ? 0 : 1);
            pixels![(int)((y * Width) + x)] = ((function >> bit) & 1) != 0;
        }
    }

    /// <summary>
    /// Draws a pixel in each column, or for a steep line in each row, so that the cost does not depend on how far off the ends are.
    /// </summary>
    private void Line(long x1, long y1, long x2, long y2)
    {
        var isSteep = Math.Abs(y2 - y1) > Math.Abs(x2 - x1);
        if (isSteep)
        {
            (x1, y1) = (y1, x1);
            (x2, y2) = (y2, x2);
        }

        for (var x = Math.Max(0, Math.Min(x1, x2)); x <= Math.Min(Height, Math.Max(x1, x2)); x++)
        {
            var y = x1 == x2 ? y1 : y1 + (long)Math.Floor(((double)(x - x1) * (y2 - y1) / (x2 - x1)) + 0.5);
            Draw(isSteep ? y : x, isSteep ? x : y, drawsWhite);
        }
    }

    /// <summary>Reads every source pixel before it draws any, so that a copy may overlap itself.</summary>
    private void Area(long left, long top, long width, long height, Func<long, long, bool> source)
    {
        var drawn = new List<(short X, short Y, bool Source)>();
        for (var y = Math.Max(0, top); y < Math.Min(Height, top + height); y++)
        {
            for (var x = Math.Max(0, left); x < Math.Min(Width, left + width); x++)
            {
                drawn.Add(((short)x, (short)y, source(x - left, y - top)));
            }
        }

        drawn.ForEach(pixel => Draw(pixel.X, pixel.Y, pixel.Source));
    }
}
