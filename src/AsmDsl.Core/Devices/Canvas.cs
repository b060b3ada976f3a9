namespace AsmDsl.Devices;

/// <summary>The pixels of a screen that is drawn on by commands. A device keeps one, or two if it draws off screen.</summary>
/// <remarks>It takes no memory until it is drawn on, and a clone shares its pixels until either is.</remarks>
internal sealed class Canvas(int width, int height, uint background)
{
    private uint[]? pixels;
    private bool isShared;

    public int Width => width;

    public int Height => height;

    public bool IsBlank => pixels is null;

    /// <summary>A pixel as 0xRRGGBB. Those off the canvas have the background's colour, and setting one does nothing.</summary>
    public uint this[int x, int y]
    {
        get => pixels is not null && Contains(x, y) ? pixels[(y * width) + x] : background;
        set
        {
            if (Contains(x, y))
            {
                Edit()[(y * width) + x] = value;
            }
        }
    }

    public bool Contains(long x, long y) => x >= 0 && x < width && y >= 0 && y < height;

    /// <summary>The pixels to change, in rows from the top left. The array is good until the next <see cref="Clone"/>.</summary>
    public uint[] Edit()
    {
        if (pixels is null || isShared)
        {
            pixels = Capture();
            isShared = false;
        }

        return pixels;
    }

    public uint[] Capture() => (uint[]?)pixels?.Clone() ?? [.. Enumerable.Repeat(background, width * height)];

    public Canvas Clone()
    {
        isShared = true;
        return (Canvas)MemberwiseClone();
    }
}
