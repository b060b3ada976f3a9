using System.Text;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>
/// Writes an image in the form that generated classes embed. Compiled assemblies hold such images for good, so any change to the form
/// takes a new <see cref="Version"/>, and <see cref="ImageReader"/> goes on reading the old ones.
/// </summary>
/// <remarks>
/// Version 1 is the signature and the version, then the machine's id, the names of its spaces, the entry, the segments, the symbols,
/// the large integers and the source map. A number is unsigned LEB128, and a signed one is zigzagged first. Text is UTF-8 after its length.
/// </remarks>
internal sealed class ImageWriter
{
    public const int Version = 1;

    public const string Signature = "ASMI";

    // Shorter runs of zeros cost more to leave out than to store.
    private const int ShortestGap = 8;

    private readonly List<byte> output = [.. Encoding.ASCII.GetBytes(Signature)];

    private ImageWriter()
    {
    }

    /// <param name="image">The image to write.</param>
    /// <param name="mapPath">Gives the name under which each source file is recorded.</param>
    public static byte[] Write(Image image, Func<string, string>? mapPath = null)
    {
        var writer = new ImageWriter();
        writer.Number(Version);
        writer.Text(image.Machine.Id);
        writer.List(image.Machine.Spaces, space => writer.Text(space.Name));
        writer.List<ulong>(image.Entry is { } entry ? [entry] : [], writer.Number);
        writer.List(image.Segments, writer.Segment);
        writer.List(image.Symbols, writer.Symbol);
        writer.List(image.LargeIntegers, integer => writer.Bytes(integer.ToByteArray()));
        writer.SourceMap(image.SourceMap.Entries, mapPath ?? (path => path));
        return [.. writer.output];
    }

    private void Segment(Segment segment)
    {
        Text(segment.Name);
        Number((ulong)segment.Space.Index);
        Number((ulong)segment.Kind);
        Number(segment.Address);
        Number((ulong)segment.Length);

        // The stored bytes, as pairs: some bytes, and the number of zeros that follow them.
        var (bytes, length) = (segment.Cells.Bytes, segment.Cells.Count * segment.Space.CellBytes);
        Number((ulong)length);
        for (var start = 0; start < length;)
        {
            var (next, zeros) = (start, 0);
            for (; next < length && (bytes[next] == 0 || zeros < ShortestGap); next++)
            {
                zeros = bytes[next] == 0 ? zeros + 1 : 0;
            }

            Bytes(new ArraySegment<byte>(bytes, start, next - zeros - start));
            Number((ulong)zeros);
            start = next;
        }
    }

    private void Symbol(ImageSymbol symbol)
    {
        Text(symbol.Name);
        Signed(symbol.Value);
        Number((ulong)((((symbol.Space?.Index ?? -1) + 1) << 1) | (symbol.IsExported ? 1 : 0)));
    }

    // Each entry is given against the one before it, and says where it is only when that is not simply next.
    private void SourceMap(IReadOnlyList<SourceMapEntry> entries, Func<string, string> mapPath)
    {
        var paths = entries.Select(entry => entry.Location.Path).Distinct().ToList();
        List(paths, path => Text(path.Length == 0 ? path : mapPath(path)));
        var (space, end, path, line) = ((MemorySpace?)null, 0UL, (string?)null, 0);
        List(entries, entry =>
        {
            var jumps = entry.Space != space || entry.Address != end || entry.Location.Path != path;
            Number(((ulong)entry.Length << 4) | ((ulong)entry.Kind << 1) | (jumps ? 1UL : 0));
            if (jumps)
            {
                Number((ulong)entry.Space.Index);
                Number(entry.Address);
                Number((ulong)paths.IndexOf(entry.Location.Path));
            }

            Signed(entry.Location.Line - line);
            Number((ulong)entry.Location.Column);
            Number((ulong)entry.Location.Length);
            (space, end, path, line) = (entry.Space, entry.Address + (ulong)entry.Length, entry.Location.Path, entry.Location.Line);
        });
    }

    private void List<T>(IReadOnlyList<T> items, Action<T> write)
    {
        Number((ulong)items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    private void Text(string text) => Bytes(Encoding.UTF8.GetBytes(text));

    private void Bytes(ICollection<byte> bytes)
    {
        Number((ulong)bytes.Count);
        output.AddRange(bytes);
    }

    private void Signed(long value) => Number((ulong)((value << 1) ^ (value >> 63)));

    private void Number(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            output.Add((byte)(value | 0x80));
        }

        output.Add((byte)value);
    }
}
