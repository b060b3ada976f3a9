using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>MARS's bitmap display. Each word of some ordinary memory is the colour of a unit, which is a block of pixels.</summary>
internal sealed class MarsBitmap : Device, IGraphicScreen
{
    public static readonly MachineSetting Base =
        new("bitmap-base", MipsLayout.UsualData, MipsLayout.Globals, (long)MipsConsole.Address, "the address of the bitmap display");

    private static readonly MachineSetting DisplayWidth = new("bitmap-width", 512, 1, 1024, "the bitmap's width in pixels");
    private static readonly MachineSetting DisplayHeight = new("bitmap-height", 256, 1, 1024, "its height in pixels");
    private static readonly MachineSetting Unit = new("bitmap-unit", 1, 1, 32, "the width and height in pixels of what one word colours");
    private static readonly MachineSetting UnitHeight = new("bitmap-unit-height", 0, 0, 32, "that height, if it differs from the width");

    private readonly MemorySpace memory;
    private readonly ulong start;
    private readonly int unitWidth;
    private readonly int unitHeight;

    public MarsBitmap(MemorySpace memory, IHost host)
    {
        this.memory = memory;
        start = (ulong)host.Setting(Base);
        unitWidth = (int)host.Setting(Unit);
        unitHeight = host.Setting(UnitHeight) is > 0 and var height ? (int)height : unitWidth;
        Width = (int)host.Setting(DisplayWidth);
        Height = (int)host.Setting(DisplayHeight);
    }

    public static IEnumerable<MachineSetting> Settings => [Base, DisplayWidth, DisplayHeight, Unit, UnitHeight];

    public int Width { get; }

    public int Height { get; }

    /// <summary>The usual display lies over the heap, and what a program keeps in blocks from sbrk is no sign of drawing.</summary>
    public bool HasDrawn
    {
        get
        {
            var end = start + (ulong)(4 * Columns * Rows);
            var process = (MipsProcess)Board.Machine.Environment;
            var heap = process.Layout.LowestHeap;
            var reachesIntoHeap = start < heap && end > heap && process.Allocations.Blocks.Count > 0;
            return Board.Machine.HasWrittenOutsideImage(memory, start, (reachesIntoHeap ? heap : end) - start);
        }
    }

    private int Columns => Width / unitWidth;

    private int Rows => Height / unitHeight;

    public uint[] Capture()
    {
        var columns = Columns;
        var units = new uint[columns * Rows];
        Board.Machine.PeekValues(memory, start, cells: 4, units);

        var pixels = new uint[Width * Height];
        for (var y = 0; y < Rows * unitHeight; y++)
        {
            var firstUnit = y / unitHeight * columns;
            for (var x = 0; x < columns * unitWidth; x++)
            {
                pixels[(y * Width) + x] = units[firstUnit + (x / unitWidth)] & 0xFFFFFF;
            }
        }

        return pixels;
    }
}
