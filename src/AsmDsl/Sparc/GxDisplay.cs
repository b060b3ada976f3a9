using System.Buffers.Binary;
using System.IO.Compression;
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

    private readonly GxDevice device;

    internal GxDisplay(GxDevice device) => this.device = device;

    /// <summary>Whether the program has opened the display, and not closed it since.</summary>
    public bool IsOpen => device.IsOpen;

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
        return !device.IsWhite(x, y);
    }

    /// <summary>Saves the rows that are shown as a PNG file.</summary>
    public void SavePng(string path) => File.WriteAllBytes(path, ToPng());

    /// <summary>The rows that are shown, as the bytes of a PNG file.</summary>
    public byte[] ToPng()
    {
        using var rows = new MemoryStream();
        using (var deflater = new ZLibStream(rows, CompressionLevel.Optimal, leaveOpen: true))
        {
            for (var y = 0; y < Height; y++)
            {
                deflater.Write(PngRow(y));
            }
        }

        byte[] greyAtOneBit = [.. BigEndian(Width), .. BigEndian(Height), 1, 0, 0, 0, 0];
        byte[] signature = [0x89, .. "PNG\r\n\x1A\n"u8];
        return [.. signature, .. Chunk("IHDR"u8, greyAtOneBit), .. Chunk("IDAT"u8, rows.ToArray()), .. Chunk("IEND"u8, [])];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32(body))];
    }

    private static uint Crc32(byte[] body)
    {
        var crc = uint.MaxValue;
        foreach (var value in body)
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return ~crc;
    }

    /// <summary>A zero, for no filter, and then a bit for each pixel that is set for white.</summary>
    private byte[] PngRow(int y)
    {
        var row = new byte[1 + (Width / 8)];
        for (var x = 0; x < Width; x++)
        {
            if (device.IsWhite(x, y))
            {
                row[1 + (x / 8)] |= (byte)(0x80 >> (x % 8));
            }
        }

        return row;
    }
}
