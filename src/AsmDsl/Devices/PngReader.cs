using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace AsmDsl.Devices;

/// <summary>Reads PNG files of every colour type and depth, since a tool may have saved a test's picture again in any of them.</summary>
internal sealed class PngReader
{
    private const int MostPixels = 1 << 24;
    private const int HeaderLength = 13;

    // A chunk's length, type and checksum.
    private const int ChunkOverhead = 12;

    private readonly int width;
    private readonly int height;
    private readonly int depth;
    private readonly int channels;
    private readonly PngColourType type;
    private readonly byte[] palette;

    private PngReader(byte[] header, byte[] palette)
    {
        Require(header.Length == HeaderLength, "it has no header");
        this.palette = palette;
        width = BinaryPrimitives.ReadInt32BigEndian(header);
        height = BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(4));
        depth = header[8];
        type = (PngColourType)header[9];
        channels = type switch
        {
            PngColourType.Grey or PngColourType.Palette => 1,
            PngColourType.GreyAlpha => 2,
            PngColourType.Rgb => 3,
            PngColourType.RgbAlpha => 4,
            _ => 0,
        };
        Require(width > 0 && height > 0 && (long)width * height <= MostPixels, "it is empty, or has more than 16 million pixels");
        Require(channels > 0 && depth is 1 or 2 or 4 or 8 or 16, "its kind of pixel is unknown");
        Require(header[12] == 0, "it is interlaced; save it without that");
    }

    public static Picture Read(byte[] file)
    {
        Require(file.AsSpan().StartsWith(PngWriter.Signature), "it does not start as one");
        var chunks = ReadChunks(file).ToLookup(chunk => chunk.Type, chunk => chunk.Data);
        return new PngReader(Joined("IHDR"), Joined("PLTE")).Decode(Joined("IDAT"));

        byte[] Joined(string name) => [.. chunks[name].SelectMany(data => data)];
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    private static List<(string Type, byte[] Data)> ReadChunks(ReadOnlySpan<byte> file)
    {
        List<(string Type, byte[] Data)> chunks = [];
        var rest = file[PngWriter.Signature.Length..];
        while (chunks is not [.., ("IEND", _)])
        {
            var length = rest.Length < ChunkOverhead ? -1 : BinaryPrimitives.ReadInt32BigEndian(rest);
            Require(length >= 0 && length <= rest.Length - ChunkOverhead, "it is cut short");
            var body = rest.Slice(4, 4 + length);
            Require(PngWriter.Crc32(body) == BinaryPrimitives.ReadUInt32BigEndian(rest[(8 + length)..]), "a checksum is wrong");
            chunks.Add((Encoding.ASCII.GetString(body[..4]), body[4..].ToArray()));
            rest = rest[(ChunkOverhead + length)..];
        }

        return chunks;
    }

    /// <summary>Whichever neighbour is nearest to left + above - corner.</summary>
    private static int Paeth(int left, int above, int corner)
    {
        var fromLeft = Math.Abs(above - corner);
        var fromAbove = Math.Abs(left - corner);
        var fromCorner = Math.Abs(left + above - (2 * corner));
        if (fromLeft <= fromAbove && fromLeft <= fromCorner)
        {
            return left;
        }

        return fromAbove <= fromCorner ? above : corner;
    }

    private Picture Decode(byte[] compressed)
    {
        using var inflater = new ZLibStream(new MemoryStream(compressed), CompressionMode.Decompress);
        var pixels = new uint[width * height];
        var row = new byte[((width * channels * depth) + 7) / 8];
        var previous = new byte[row.Length];
        for (var y = 0; y < height; y++)
        {
            (row, previous) = (previous, row);
            var filter = inflater.ReadByte();
            Require(inflater.ReadAtLeast(row, row.Length, throwOnEndOfStream: false) == row.Length, "it has too few pixels");
            Unfilter(filter, row, previous);
            for (var x = 0; x < width; x++)
            {
                pixels[(y * width) + x] = ColourAt(row, x * channels);
            }
        }

        return new Picture(width, height, pixels);
    }

    private void Unfilter(int filter, byte[] row, byte[] previous)
    {
        var pixelBytes = Math.Max(1, channels * depth / 8);
        for (var i = 0; i < row.Length; i++)
        {
            var left = i < pixelBytes ? 0 : row[i - pixelBytes];
            var corner = i < pixelBytes ? 0 : previous[i - pixelBytes];
            row[i] += (byte)(filter switch
            {
                0 => 0,
                1 => left,
                2 => previous[i],
                3 => (left + previous[i]) / 2,
                4 => Paeth(left, previous[i], corner),
                _ => throw new InvalidDataException("a row has an unknown filter"),
            });
        }
    }

    private uint ColourAt(byte[] row, int sample)
    {
        switch (type)
        {
            case PngColourType.Palette:
                var entry = 3 * (int)Sample(row, sample);
                Require(entry + 3 <= palette.Length, "a pixel is not in its palette");
                return (uint)((palette[entry] << 16) | (palette[entry + 1] << 8) | palette[entry + 2]);
            case PngColourType.Grey or PngColourType.GreyAlpha:
                return Level(row, sample) * 0x010101;
            default:
                return (Level(row, sample) << 16) | (Level(row, sample + 1) << 8) | Level(row, sample + 2);
        }
    }

    /// <summary>A sample, scaled to run from 0 to 255.</summary>
    private uint Level(byte[] row, int index) => Sample(row, index) * 255 / ((1U << Math.Min(depth, 8)) - 1);

    /// <summary>A sample, or the high byte of one that has two.</summary>
    private uint Sample(byte[] row, int index)
    {
        var bits = Math.Min(depth, 8);
        var position = index * depth;
        return (uint)(row[position / 8] >> (8 - bits - (position % 8))) & ((1U << bits) - 1);
    }
}
