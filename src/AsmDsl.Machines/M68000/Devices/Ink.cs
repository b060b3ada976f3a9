using AsmDsl.Devices;

namespace AsmDsl.Machines.M68000;

/// <summary>A colour, as 0xRRGGBB, and the drawing mode that combines it with what is on the screen.</summary>
internal readonly record struct Ink(uint Colour, int Mode = Ink.Copy)
{
    public const int Copy = 4;
    public const int LastMode = 15;
    public const uint Black = 0;
    public const uint White = 0xFFFFFF;

    /// <summary>Turns EASy68K's $00BBGGRR into 0xRRGGBB, or back.</summary>
    public static uint SwapRedAndBlue(uint colour) => ((colour & 0xFF) << 16) | (colour & 0xFF00) | ((colour >> 16) & 0xFF);

    public void Fill(Canvas canvas, Area area)
    {
        var visible = area.ClipTo(canvas.Width, canvas.Height);
        if (visible.Width <= 0 || visible.Height <= 0)
        {
            return;
        }

        // Every mode works bit by bit, so what it makes of ones and of zeros says it all.
        var fromOnes = Over(White) & White;
        var fromZeros = Over(Black) & White;
        var pixels = canvas.Edit();
        for (var y = visible.Top; y <= visible.Bottom; y++)
        {
            var rowStart = y * canvas.Width;
            for (var i = rowStart + visible.Left; i <= rowStart + visible.Right; i++)
            {
                pixels[i] = (pixels[i] & fromOnes) | (~pixels[i] & fromZeros);
            }
        }
    }

    public void FillRow(Canvas canvas, int y, int left, int right) => Fill(canvas, new Area(left, y, right, y));

    private uint Over(uint screen) => Mode switch
    {
        0 => Black,
        1 => White,
        2 => screen,
        3 => ~screen,
        Copy => Colour,
        5 => ~Colour,
        6 => Colour | ~screen,
        7 => Colour & ~screen,
        8 => ~Colour | screen,
        9 => ~Colour & screen,
        10 => Colour | screen,
        11 => ~(Colour | screen),
        12 => Colour & screen,
        13 => ~(Colour & screen),
        14 => Colour ^ screen,
        _ => ~(Colour ^ screen),
    };
}
