using System.Buffers.Binary;
using System.IO.Compression;

namespace AsmDsl.Devices;

/// <summary>Writes PNG files, with no filtering or interlacing.</summary>
internal static class PngWriter
{
    private const byte NoFilter = 0;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static byte[] Write(Picture picture) => Write(picture.Width, picture.Height, depth: 8, PngColourType.Rgb, y =>
    {
        var row = new byte[3 * picture.Width];
        var at = 0;
        foreach (var colour in picture.Pixels.Slice(y * picture.Width, picture.Width))
        {
            row[at++] = (byte)(colour >> 16);
            row[at++] = (byte)(colour >> 8);
            row[at++] = (byte)colour;
        }

        return row;
    });

    public static byte[] Write(int width, int height, byte depth, PngColourType type, Func<int, byte[]> rowAt)
    {
        using var rows = new MemoryStream();
        using (var deflater = new ZLibStream(rows, CompressionLevel.Optimal, leaveOpen: true))
        {
            for (var y = 0; y < height; y++)
            {
                deflater.WriteByte(NoFilter);
                deflater.Write(rowAt(y));
            }
        }

        byte[] header = [.. BigEndian((uint)width), .. BigEndian((uint)height), depth, (byte)type, 0, 0, 0];
        return [.. Signature, .. Chunk("IHDR"u8, header), .. Chunk("IDAT"u8, rows.ToArray()), .. Chunk("IEND"u8, [])];
    }

    public static uint Crc32(ReadOnlySpan<byte> body)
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
}
