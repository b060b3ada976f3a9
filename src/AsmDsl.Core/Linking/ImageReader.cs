using System.Numerics;
using System.Text;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>Reads what any version of <see cref="ImageWriter"/> wrote. The source map is left until somebody needs it.</summary>
internal sealed class ImageReader
{
    private readonly byte[] input;
    private int position;
    private MemorySpace?[] spaces = [];

    private ImageReader(byte[] input, int position) => (this.input, this.position) = (input, position);

    /// <exception cref="InvalidDataException">The bytes are damaged, or come from a later version.</exception>
    public static Image Read(byte[] input, Func<string, Machine?> findMachine)
    {
        var signature = ImageWriter.Signature;
        return input.Length >= signature.Length && Encoding.ASCII.GetString(input, 0, signature.Length) == signature
            ? new ImageReader(input, signature.Length).Image(findMachine)
            : throw Damaged();
    }

    private static InvalidDataException Damaged() => new("The stored program image is damaged. Rebuild the project that holds it.");

    private static InvalidDataException TooNew(string what) =>
        new($"The stored program image needs {what}, which this version of AsmDsl does not have. Update the AsmDsl package.");

    private Image Image(Func<string, Machine?> findMachine)
    {
        if (Number() is var version && version != ImageWriter.Version)
        {
            throw version > ImageWriter.Version ? TooNew(FormattableString.Invariant($"format {version}")) : Damaged();
        }

        var id = Text();
        var machine = findMachine(id) ?? throw TooNew($"the machine '{id}'");

        // Spaces are stored by name, so that a machine may gain more.
        spaces = [.. List(Text).Select(name => machine.Spaces.FirstOrDefault(space => space.Name == name))];
        var entry = List(Number) is [var address] ? address : (ulong?)null;
        var segments = List(Segment);
        var symbols = List(Symbol);
        var integers = List(() => new BigInteger(Bytes().ToArray()));

        // Two threads may ask for the map at once, so each gets a reader of its own.
        return new Image(machine, segments, entry, symbols, () => new ImageReader(input, position) { spaces = spaces }.SourceMap()) { Pool = new(integers) };
    }

    private Segment Segment()
    {
        var (name, space, kind) = (Text(), Space(Number()), (SectionKind)UpTo((int)SectionKind.Zeroed));
        var (address, length) = (Number(), Number());
        if (address > space.AddressMask || length - 1 > space.AddressMask - address)
        {
            throw Damaged();
        }

        var cells = new byte[UpTo((int)Math.Min(int.MaxValue / 8, length) * space.CellBytes)];
        for (var at = 0; at < cells.Length; at += UpTo(cells.Length - at))
        {
            var run = Bytes();
            Buffer.BlockCopy(input, run.Offset, cells, at, run.Count <= cells.Length - at ? run.Count : throw Damaged());
            at += run.Count;
        }

        return new Segment(name, space, address, (long)length, new CellBuffer(space, cells), kind);
    }

    private ImageSymbol Symbol()
    {
        var (name, value, flags) = (Text(), Signed(), Number());
        return new ImageSymbol(name, value, flags >> 1 == 0 ? null : Space((flags >> 1) - 1), (flags & 1) != 0);
    }

    private SourceMap SourceMap()
    {
        var paths = List(Text);
        var (space, address, path, line) = ((MemorySpace?)null, 0UL, string.Empty, 0);
        return new SourceMap(List(() =>
        {
            var head = Number();
            if ((head & 1) != 0)
            {
                (space, address, path) = (Space(Number()), Number(), paths[UpTo(paths.Length - 1)]);
            }

            line += (int)Signed();
            var location = new SourceLocation(path, line, UpTo(int.MaxValue), UpTo(int.MaxValue));
            address += head >> 4;
            return new SourceMapEntry(space ?? throw Damaged(), address - (head >> 4), (long)(head >> 4), (ContentKind)((head >> 1) & 7), location);
        }));
    }

    private MemorySpace Space(ulong index) => (index < (ulong)spaces.Length ? spaces[index] : null) ?? throw Damaged();

    private T[] List<T>(Func<T> read)
    {
        var items = new T[UpTo(input.Length - position)];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    private string Text()
    {
        var bytes = Bytes();
        return Encoding.UTF8.GetString(input, bytes.Offset, bytes.Count);
    }

    private ArraySegment<byte> Bytes()
    {
        var count = UpTo(input.Length - position - 1);
        position += count;
        return position <= input.Length ? new ArraySegment<byte>(input, position - count, count) : throw Damaged();
    }

    private int UpTo(int limit) => Number() is var value && limit >= 0 && value <= (ulong)limit ? (int)value : throw Damaged();

    private long Signed()
    {
        var value = Number();
        return (long)(value >> 1) ^ -(long)(value & 1);
    }

    private ulong Number()
    {
        ulong value = 0;
        for (var shift = 0; shift < 64 && position < input.Length; shift += 7)
        {
            var next = input[position++];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw Damaged();
    }
}
