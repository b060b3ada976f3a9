using AsmDsl.Devices;

namespace AsmDsl.Machines.M68000;

/// <summary>The picture in EASy68K's window, with the pen, fill and font that draw on it.</summary>
/// <remarks>
/// Most programs only print. So there are no pixels until a task needs them, and until then a picture is made from the
/// <see cref="TextGrid"/> when one is wanted. From then on <see cref="EasyWindow"/> draws each character here too.
/// </remarks>
internal sealed class EasyScreen : Device, IGraphicScreen
{
    public const int LeastWidth = 640, LeastHeight = 480;

    private const int MostWidth = 3840, MostHeight = 2160;

    private Canvas? drawn;

    // What is visible while drawing goes off screen.
    private Canvas? shown;

    public int Width => drawn?.Width ?? LeastWidth;

    /// <summary>The height of the window, without the hardware panel below it.</summary>
    public int WindowHeight => drawn?.Height ?? LeastHeight;

    public int Height => WindowHeight + (Panel.IsShown ? HardwarePanel.Height : 0);

    public bool HasDrawn { get; set; }

    /// <summary>What tasks draw on and read.</summary>
    public Canvas Canvas => drawn ??= DrawText();

    public uint PenColour { get; set; } = Ink.White;

    public uint FillColour { get; set; }

    public int Mode { get; set; } = Ink.Copy;

    public int PenWidth { get; set; } = 1;

    public (int X, int Y) PenPosition { get; set; }

    public Font Font { get; set; } = Font.Default;

    public int Columns => Math.Min(Math.Max(1, Width / Font.Width), TextGrid.Columns);

    public int Rows => Math.Min(Math.Max(1, WindowHeight / Font.Height), TextGrid.Rows);

    public TextGrid? Text => ((M68000Environment)Board.Machine.Environment).Text;

    private HardwarePanel Panel => Board.Find<HardwarePanel>()!;

    public uint[] Capture()
    {
        var window = (shown ?? drawn ?? DrawText()).Capture();
        return Panel.IsShown ? [.. window, .. Panel.Draw(Width).Edit()] : window;
    }

    public override Device Clone()
    {
        var copy = (EasyScreen)base.Clone();
        copy.drawn = drawn?.Clone();
        copy.shown = shown?.Clone();
        return copy;
    }

    public void Clear() => Array.Clear(Canvas.Edit(), 0, Width * WindowHeight);

    public void Resize(int width, int height)
    {
        var newWidth = Math.Min(Math.Max(width, LeastWidth), MostWidth);
        var newHeight = Math.Min(Math.Max(height, LeastHeight), MostHeight);
        drawn = new Canvas(newWidth, newHeight, Ink.Black);
        shown = shown is null ? null : drawn.Clone();
    }

    public void StartBuffering() => shown ??= Canvas.Clone();

    public void StopBuffering()
    {
        if (shown is not null)
        {
            shown = null;
            Board.EndFrame();
        }
    }

    public void Show()
    {
        if (shown is not null)
        {
            Array.Copy(Canvas.Edit(), shown.Edit(), Width * WindowHeight);
        }

        Board.EndFrame();
    }

    /// <summary>Moves the pixels of an area, and leaves black behind.</summary>
    public void Shift(Area area, int right, int down)
    {
        var visible = area.ClipTo(Width, WindowHeight);
        if (visible.Width <= 0)
        {
            return;
        }

        // Rows are taken in the order that reads each before it is overwritten.
        var pixels = Canvas.Edit();
        var row = new uint[visible.Width];
        var kept = visible.Width - Math.Abs(right);
        for (var i = 0; i < visible.Height; i++)
        {
            var y = down > 0 ? visible.Bottom - i : visible.Top + i;
            Array.Clear(row, 0, row.Length);
            if (kept > 0 && visible.Contains(visible.Left, y - down))
            {
                Array.Copy(pixels, ((y - down) * Width) + visible.Left + Math.Max(0, -right), row, Math.Max(0, right), kept);
            }

            row.CopyTo(pixels, (y * Width) + visible.Left);
        }
    }

    private Canvas DrawText()
    {
        var canvas = new Canvas(LeastWidth, LeastHeight, Ink.Black);
        var font = Font.Default;
        if (Text is { } text)
        {
            for (var row = 0; row < LeastHeight / font.Height; row++)
            {
                var line = Enumerable.Range(0, LeastWidth / font.Width).Select(column => text[column, row]);
                font.Draw(canvas, line, left: 0, row * font.Height, Ink.Black);
            }
        }

        return canvas;
    }
}
