using System.Numerics;
using System.Text;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Runtime;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Compiler.Tests;

public class StoredImageTests
{
    // Never change this: compiled assemblies hold such images. It is spelled out from the description of the format.
    private static readonly byte[] Version1 =
    [
        .. "ASMI"u8, 1, 4, .. "wi11"u8,
        1, 6, .. "memory"u8,
        1, 0x80, 0x60, // The entry, x3000.
        1, 1, .. "P"u8, 0, 0, 0x80, 0x60, 9, // One segment, of nine words at x3000.
        16, 6, 0x02, 0x20, 0x25, 0xF0, 0x2A, 0x00, 8, 2, 0xFF, 0xFF, 0, // LD R0,x3002; TRAP x25; 42; four zeros; xFFFF.
        2, 5, .. "Start"u8, 0x80, 0xC0, 0x01, 3, 1, .. "K"u8, 9, 0, // An exported label, and the constant -5.
        1, 9, 0, 0, 0, 0, 0, 0, 0, 0, 1, // The large integer 2^64.
        1, 5, .. "a.asm"u8, 2, 0x11, 0, 0x80, 0x60, 0, 6, 10, 2, 0x10, 2, 10, 4, // Two instructions, at (3,10) and (4,10).
    ];

    [Fact]
    public void AVersion1ImageOpensAndRuns()
    {
        var image = StoredImage.Load(Encoding.ASCII.GetBytes(Convert.ToBase64String(Version1, Base64FormattingOptions.InsertLineBreaks)));
        var machine = new Simulator(image);

        Assert.Equal(2, machine.Run().Steps);
        Assert.Equal(42, machine.GetRegister<int>("R0"));
        Assert.Equal([0x2002, 0xF025, 42, 0, 0, 0, 0, 0xFFFF, 0], Assert.Single(image.Segments).GetUnits());
        Assert.Equal([new("Start", 0x3000, image.Image.Machine.CodeSpace, true), new ImageSymbol("K", -5, null, false)], image.Image.Symbols);
        Assert.Equal([BigInteger.One << 64], image.Image.LargeIntegers);
        Assert.Equal([new("a.asm", 3, 10, 2), new SourceLocation("a.asm", 4, 10, 4)], image.Image.SourceMap.Entries.Select(entry => entry.Location));
    }

    [Fact]
    public void AnyImageComesBackTheSame()
    {
        var cells = Gen.OneOf(Gen.Byte.Array[0, 5], Gen.Int[0, 20].Select(zeros => new byte[zeros])).Array[0, 12].Select(runs => runs.SelectMany(run => run).ToArray());
        var text = Gen.String[Gen.Char["ab/é名 "], 0, 3];
        var location = Gen.Select(text, Gen.Int[0, 1 << 20], Gen.Int[0, 300], Gen.Int[0, 300], (path, line, column, length) => new SourceLocation(path, line, column, length));
        var images =
            from machine in Gen.OneOf(MachineCatalogue.All.ToArray())
            let space = Gen.OneOf(machine.Spaces.Where(space => space.AddressMask >= 1023).ToArray())
            from segments in Gen.Select(text, space, Gen.ULong[0, 500], cells, Gen.Enum<SectionKind>(), (name, memory, address, bytes, kind) =>
                new Segment(name, memory, address, bytes.Length + 1, new CellBuffer(memory, bytes), kind)).Array[0, 3]
            from symbols in Gen.Select(text, Gen.Long, space.Null(), Gen.Bool, (name, value, memory, exported) => new ImageSymbol(name, value, memory, exported)).Array[0, 4]
            from map in Gen.Select(space, Gen.ULong[0, 9], Gen.Long[1, 3], Gen.Enum<ContentKind>(), location, (a, b, c, d, e) => new SourceMapEntry(a, b, c, d, e)).Array[0, 9]
            from integers in Gen.Byte.Array[1, 40].Select(bytes => new BigInteger(bytes)).Array[0, 2]
            from entry in Gen.ULong.Nullable()
            select new Image(machine, segments, entry, symbols, () => new SourceMap(map)) { Pool = new(integers) };

        images.Check(500, image => Assert.Equal(Describe(image), Describe(ImageReader.Read(ImageWriter.Write(image), MachineCatalogue.Find))));
    }

    [Fact]
    public void ZerosTakeNoRoom() => Assert.InRange(ImageWriter.Write(Assembler.Assemble("sparc", ".data\n.word 1\n.skip 1000000\n.word 2\n").Image!.Image).Length, 1, 200);

    [Fact]
    public void AnImageCutShortIsReportedAsDamaged() =>
        Assert.All(Enumerable.Range(0, Version1.Length), length => Assert.Contains("damaged", Assert.Throws<InvalidDataException>(() => Open(Version1[..length])).Message));

    [Fact]
    public void AChangedByteNeverCrashesTheReader() => Gen.Select(Gen.Int[0, Version1.Length - 1], Gen.Byte, (at, value) => (byte[])[.. Version1[..at], value, .. Version1[(at + 1)..]])
        .Check(2000, changed => Assert.True(Record.Exception(() => Open(changed)) is null or InvalidDataException));

    [Fact]
    public void ALaterVersionAsksForAnUpdate() =>
        Assert.Contains("Update the AsmDsl package", Assert.Throws<InvalidDataException>(() => Open([.. "ASMI"u8, ImageWriter.Version + 1])).Message);

    private static SourceMap Open(byte[] stored) => ImageReader.Read(stored, MachineCatalogue.Find).SourceMap;

    private static List<object?> Describe(Image image) =>
    [
        image.Machine, image.Entry, .. image.Symbols, .. image.LargeIntegers, .. image.SourceMap.Entries,
        .. image.Segments.Select(segment => (segment.Name, segment.Space, segment.Address, segment.Kind, string.Join(',', new ProgramSegment(segment).GetUnits()))),
    ];
}
