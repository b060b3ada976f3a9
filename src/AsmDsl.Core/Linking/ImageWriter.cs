using System.Text;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>
/// Writes an image in the form that generated classes embed. Compiled assemblies hold such images for good, so any change to the form
/// takes a new <see cref="Version"/>, and <see cref="ImageReader"/> goes on reading the old ones.
/// </summary>
/// <remarks>
/// <para>
/// Version 1 is the signature and the version, then the machine's id, the names of its spaces, the entry, the segments, the symbols,
/// the large integers and the source map. A number is unsigned LEB128, and a signed one is zigzagged first. A list follows its count,
/// and text is a list of UTF-8 bytes. The entry is a list of one number or none.
/// </para>
/// <para>
/// Version 2 has the file name and the text of the machine's description after its id. An image that needs none is written as version 1.
/// </para>
/// </remarks>
internal sealed class ImageWriter
{
    public const int PlainVersion = 1;

    /// <summary>The latest version, which carries a description.</summary>
    public const int Version = 2;

    public const string Signature = "ASMI";

    // Shorter runs of zeros cost more to leave out than to store.
    private const int ShortestGap = 8;

    private readonly List<byte> output = [.. Encoding.ASCII.GetBytes(Signature)];

    private ImageWriter()
    {
    }

    /// <param name="image">The image to write.</param>
    /// <param name="mapPath">Gives the name under which each source file is recorded.</param>
    /// <param name="description">The description of its machine, if a reader could not find that by its id.</param>
    public static byte[] Write(Image image, Func<string, string>? mapPath = null, SourceText? description = null)
    {
        var writer = new ImageWriter();
        writer.WriteNumber((ulong)(description is null ? PlainVersion : Version));
        writer.WriteText(image.Machine.FullId);
        if (description is not null)
        {
            writer.WriteText(description.Path);
            writer.WriteText(description.Text);
        }

        writer.WriteList(image.Machine.Spaces, space => writer.WriteText(space.Name));
        writer.WriteList<ulong>(image.Entry is { } entry ? [entry] : [], writer.WriteNumber);
        writer.WriteList(image.Segments, writer.WriteSegment);
        writer.WriteList(image.Symbols, writer.WriteSymbol);
        writer.WriteList(image.LargeIntegers, integer => writer.WriteBytes(integer.ToByteArray()));
        writer.WriteSourceMap(image.SourceMap.Entries, mapPath ?? (path => path));
        return [.. writer.output];
    }

    private void WriteSegment(Segment segment)
    {
        WriteText(segment.Name);
        WriteNumber((ulong)segment.Space.Index);
        WriteNumber((ulong)segment.Kind);
        WriteNumber(segment.Address);
        WriteNumber((ulong)segment.Length);
        WriteRuns(segment.Cells.Bytes, segment.Cells.Count * segment.Space.CellBytes);
    }

    /// <summary>Writes the length, and then pairs: some bytes, and the number of zeros that follow them.</summary>
    private void WriteRuns(byte[] bytes, int length)
    {
        WriteNumber((ulong)length);
        var start = 0;
        while (start < length)
        {
            var next = start;
            var zeros = 0;
            while (next < length && (bytes[next] == 0 || zeros < ShortestGap))
            {
                zeros = bytes[next] == 0 ? zeros + 1 : 0;
                next++;
            }

            WriteBytes(new ArraySegment<byte>(bytes, start, next - zeros - start));
            WriteNumber((ulong)zeros);
            start = next;
        }
    }

    private void WriteSymbol(ImageSymbol symbol)
    {
        WriteText(symbol.Name);
        WriteSigned(symbol.Value);

        // Spaces count from one here, and zero is a plain number.
        var spaceNumber = symbol.Space is { } space ? space.Index + 1 : 0;
        WriteNumber((ulong)((spaceNumber << 1) | (symbol.IsExported ? 1 : 0)));
    }

    private void WriteSourceMap(IReadOnlyList<SourceMapEntry> entries, Func<string, string> mapPath)
    {
        var paths = entries.Select(entry => entry.Location.Path).Distinct().ToList();
        WriteList(paths, path => WriteText(path.Length == 0 ? path : mapPath(path)));
        WriteNumber((ulong)entries.Count);
        for (var i = 0; i < entries.Count; i++)
        {
            WriteMapEntry(entries[i], i == 0 ? null : entries[i - 1], paths);
        }
    }

    /// <summary>Writes an entry against the one before it. Its space, address and file are left out if it simply comes next.</summary>
    private void WriteMapEntry(SourceMapEntry entry, SourceMapEntry? previous, List<string> paths)
    {
        var location = entry.Location;
        var jumps = entry.Space != previous?.Space || entry.Address != previous.End || location.Path != previous.Location.Path;
        WriteNumber(((ulong)entry.Length << 4) | ((ulong)entry.Kind << 1) | (jumps ? 1UL : 0));
        if (jumps)
        {
            WriteNumber((ulong)entry.Space.Index);
            WriteNumber(entry.Address);
            WriteNumber((ulong)paths.IndexOf(location.Path));
        }

        WriteSigned(location.Line - (previous?.Location.Line ?? 0));
        WriteNumber((ulong)location.Column);
        WriteNumber((ulong)location.Length);
    }

    private void WriteList<T>(IReadOnlyList<T> items, Action<T> write)
    {
        WriteNumber((ulong)items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    private void WriteText(string text) => WriteBytes(Encoding.UTF8.GetBytes(text));

    private void WriteBytes(ICollection<byte> bytes)
    {
        WriteNumber((ulong)bytes.Count);
        output.AddRange(bytes);
    }

    private void WriteSigned(long value) => WriteNumber((ulong)((value << 1) ^ (value >> 63)));

    private void WriteNumber(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            output.Add((byte)(value | 0x80));
        }

        output.Add((byte)value);
    }
}
