using System.Globalization;

namespace AsmDsl.Devices;

/// <summary>What a graphic screen showed at one moment. A colour is 0xRRGGBB.</summary>
public sealed class Picture
{
    private readonly uint[] pixels;

    internal Picture(int width, int height, uint[] pixels)
    {
        Width = width;
        Height = height;
        this.pixels = pixels;
    }

    /// <summary>The pixels in a row.</summary>
    public int Width { get; }

    /// <summary>The rows.</summary>
    public int Height { get; }

    internal ReadOnlySpan<uint> Pixels => pixels;

    /// <summary>The colour of a pixel, counting from 0 at the top left.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such pixel.</exception>
    public int this[int x, int y]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(x);
            ArgumentOutOfRangeException.ThrowIfNegative(y);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(x, Width);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(y, Height);
            return (int)pixels[(y * Width) + x];
        }
    }

    /// <summary>Reads a PNG file that is not interlaced. Transparency is ignored.</summary>
    /// <exception cref="InvalidDataException">The file is no such PNG.</exception>
    public static Picture LoadPng(string path)
    {
        try
        {
            return PngReader.Read(File.ReadAllBytes(path));
        }
        catch (InvalidDataException damage)
        {
            throw new InvalidDataException($"'{path}' cannot be read as a PNG file: {damage.Message}", damage);
        }
    }

    /// <summary>The bytes of a PNG file.</summary>
    public byte[] ToPng() => PngWriter.Write(this);

    /// <summary>Saves it as a PNG file.</summary>
    public void SavePng(string path) => File.WriteAllBytes(path, ToPng());

    /// <summary>
    /// Compares it with a PNG file. If they differ, or the file is missing, it is saved beside that as <c>NAME.actual.png</c>.
    /// <c>NAME.diff.png</c> then marks the pixels that differ in red.
    /// </summary>
    /// <exception cref="PictureMismatchException">They differ, or the file is missing.</exception>
    public void AssertMatches(string path)
    {
        var expectedPath = Path.GetFullPath(path);
        var expected = File.Exists(expectedPath) ? LoadPng(expectedPath) : null;
        if (expected is null || !LooksLike(expected))
        {
            throw PictureMismatchException.Report(this, expected, expectedPath);
        }
    }

    /// <summary>Its size, as in <c>64 by 32 pixels</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Width} by {Height} pixels");

    internal bool LooksLike(Picture other) => Width == other.Width && Pixels.SequenceEqual(other.Pixels);
}
