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

    private ImageReader(byte[] input, int position)
    {
        this.input = input;
        this.position = position;
    }

    /// <param name="input">The stored image.</param>
    /// <param name="findMachine">Gives the machine with an id.</param>
    /// <param name="describe">Gives the machine that a file of some name and text describes.</param>
    /// <exception cref="InvalidDataException">The bytes are damaged, or come from a later version.</exception>
    public static Image Read(byte[] input, Func<string, Machine?> findMachine, Func<string, string, Machine?>? describe = null)
    {
        var signature = ImageWriter.Signature;
        if (input.Length < signature.Length || Encoding.ASCII.GetString(input, 0, signature.Length) != signature)
        {
            throw Damaged();
        }

        return new ImageReader(input, signature.Length).ReadImage(findMachine, describe);
    }

    private static InvalidDataException Damaged() => new("The stored program image is damaged. Rebuild the project that holds it.");

    private static InvalidDataException TooNew(string what) =>
        new($"The stored program image needs {what}, which this version of AsmDsl does not have. Update the AsmDsl package.");

    private Image ReadImage(Func<string, Machine?> findMachine, Func<string, string, Machine?>? describe)
    {
        var version = ReadNumber();
        if (version is not (ImageWriter.PlainVersion or ImageWriter.Version))
        {
            throw version > ImageWriter.Version ? TooNew(FormattableString.Invariant($"format {version}")) : Damaged();
        }

        var id = ReadText();
        var machine = version == ImageWriter.PlainVersion
            ? findMachine(id) ?? throw TooNew($"the machine '{id}'")
            : describe?.Invoke(ReadText(), ReadText()) ?? throw TooNew($"something in the description of '{id}'");

        // Spaces are stored by name, so that a machine may gain more.
        spaces = [.. ReadList(ReadText).Select(name => machine.Spaces.FirstOrDefault(space => space.Name == name))];
        ulong? entry = ReadList(ReadNumber) is [var address] ? address : null;
        var segments = ReadList(ReadSegment);
        var symbols = ReadList(ReadSymbol);
        var integers = ReadList(() => new BigInteger(ReadBytes().ToArray()));
        return new Image(machine, segments, entry, symbols, ReadMapLater) { Pool = new IntegerPool(integers) };

        // Two threads may ask for the map at once, so each gets a reader of its own.
        SourceMap ReadMapLater() => new ImageReader(input, position) { spaces = spaces }.ReadSourceMap();
    }

    private Segment ReadSegment()
    {
        var name = ReadText();
        var space = SpaceAt(ReadNumber());
        var kind = (SectionKind)ReadUpTo((int)SectionKind.Zeroed);
        var address = ReadNumber();
        var length = ReadNumber();
        if (address > space.AddressMask || length - 1 > space.AddressMask - address)
        {
            throw Damaged();
        }

        var mostBytes = (int)Math.Min(int.MaxValue / 8, length) * space.CellBytes;
        var cells = new CellBuffer(space, ReadRuns(mostBytes));
        return new Segment(name, space, address, (long)length, cells, kind);
    }

    private byte[] ReadRuns(int mostBytes)
    {
        var bytes = new byte[ReadUpTo(mostBytes)];
        var filled = 0;
        while (filled < bytes.Length)
        {
            var run = ReadBytes();
            if (run.Count > bytes.Length - filled)
            {
                throw Damaged();
            }

            Buffer.BlockCopy(input, run.Offset, bytes, filled, run.Count);
            filled += run.Count;
            var zeros = ReadUpTo(bytes.Length - filled);
            filled += zeros;
        }

        return bytes;
    }

    private ImageSymbol ReadSymbol()
    {
        var name = ReadText();
        var value = ReadSigned();
        var flags = ReadNumber();
        var spaceNumber = flags >> 1;
        var space = spaceNumber == 0 ? null : SpaceAt(spaceNumber - 1);
        return new ImageSymbol(name, value, space, IsExported: (flags & 1) != 0);
    }

    private SourceMap ReadSourceMap()
    {
        var paths = ReadList(ReadText);
        var entries = new SourceMapEntry[ReadCount()];
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = ReadMapEntry(i == 0 ? null : entries[i - 1], paths);
        }

        return new SourceMap(entries);
    }

    private SourceMapEntry ReadMapEntry(SourceMapEntry? previous, string[] paths)
    {
        var head = ReadNumber();
        var length = (long)(head >> 4);
        var kind = (ContentKind)((head >> 1) & 7);
        var jumps = (head & 1) != 0;

        MemorySpace space;
        ulong address;
        string path;
        if (jumps)
        {
            space = SpaceAt(ReadNumber());
            address = ReadNumber();
            path = paths[ReadUpTo(paths.Length - 1)];
        }
        else
        {
            space = previous?.Space ?? throw Damaged();
            address = previous.End;
            path = previous.Location.Path;
        }

        var line = (previous?.Location.Line ?? 0) + (int)ReadSigned();
        var column = ReadUpTo(int.MaxValue);
        var characters = ReadUpTo(int.MaxValue);
        return new SourceMapEntry(space, address, length, kind, new SourceLocation(path, line, column, characters));
    }

    private MemorySpace SpaceAt(ulong index) => (index < (ulong)spaces.Length ? spaces[index] : null) ?? throw Damaged();

    private T[] ReadList<T>(Func<T> read)
    {
        var items = new T[ReadCount()];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    // Each item takes at least a byte, which bounds what a damaged count can allocate.
    private int ReadCount() => ReadUpTo(input.Length - position);

    private string ReadText()
    {
        var bytes = ReadBytes();
        return Encoding.UTF8.GetString(input, bytes.Offset, bytes.Count);
    }

    private ArraySegment<byte> ReadBytes()
    {
        var count = ReadCount();
        if (count > input.Length - position)
        {
            throw Damaged();
        }

        var bytes = new ArraySegment<byte>(input, position, count);
        position += count;
        return bytes;
    }

    private int ReadUpTo(int limit)
    {
        var value = ReadNumber();
        return limit >= 0 && value <= (ulong)limit ? (int)value : throw Damaged();
    }

    private long ReadSigned()
    {
        var zigzag = ReadNumber();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private ulong ReadNumber()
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
