using AsmDsl.Devices;
using AsmDsl.Machines.Sparc;

namespace AsmDsl.Sparc;

/// <summary>
/// The black and white gx display of a <c>sparc-isem</c> machine, as it is now. It starts white, and keeps its picture when it is closed.
/// </summary>
public sealed class GxDisplay
{
    /// <summary>The pixels in a row.</summary>
    public const int Width = GxDevice.Width;

    /// <summary>The rows that are shown. Below them lie 64 more, which programs copy from.</summary>
    public const int Height = GxDevice.VisibleHeight;

    private readonly Board board;

    internal GxDisplay(Board board) => this.board = board;

    /// <summary>Whether the program has opened the display, and not closed it since.</summary>
    public bool IsOpen => Device.IsOpen;

    private GxDevice Device => board.Find<GxDevice>()!;

    /// <summary>Whether a pixel is black.</summary>
    /// <param name="x">Its column, from 0 at the left to 511.</param>
    /// <param name="y">Its row, from 0 at the top to 511, or to 575 for the hidden rows.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such pixel.</exception>
    public bool IsBlack(int x, int y)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(x);
        ArgumentOutOfRangeException.ThrowIfNegative(y);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(x, Width);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(y, GxDevice.Height);
        return !Device.IsWhite(x, y);
    }

    /// <summary>Saves the rows that are shown as a PNG file.</summary>
    public void SavePng(string path) => File.WriteAllBytes(path, ToPng());

    /// <summary>The rows that are shown, as the bytes of a PNG file.</summary>
    public byte[] ToPng() => PngWriter.Write(Width, Height, depth: 1, PngColourType.Grey, PngRow);

    /// <summary>A bit for each pixel that is set for white.</summary>
    private byte[] PngRow(int y)
    {
        var row = new byte[Width / 8];
        for (var x = 0; x < Width; x++)
        {
            if (Device.IsWhite(x, y))
            {
                row[x / 8] |= (byte)(0x80 >> (x % 8));
            }
        }

        return row;
    }
}
