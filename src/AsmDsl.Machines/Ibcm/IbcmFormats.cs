using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ibcm;

/// <summary>The <c>.ibcm</c> file: a word on each line, with its location, label and meaning as commentary.</summary>
internal sealed class IbcmHexFormat : ObjectFormat
{
    public override bool Recognizes(string path, byte[] content) => path.EndsWith(IbcmSource.HexExtension, StringComparison.OrdinalIgnoreCase);

    // People write these by hand, so the dialect reads them, and they get comments and listings like any source.
    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        SourceParser.Assemble(machine, SourceDecoder.Decode(path, content), diagnostics);

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var (image, memory) = (program.Image, program.Machine.CodeSpace);
        var disassembler = Disassembler.For(image);
        var labels = image.Symbols.Where(symbol => symbol.Space == memory).ToLookup(symbol => (ulong)symbol.Value, symbol => symbol.Name);
        var text = new StringBuilder();
        for (ulong address = 0, end = image.EndOf(memory); address < end; address++)
        {
            var word = Numerals.Hex(image.CellAt(memory, address), 4);
            var meaning = image.SourceMap.Find(memory, address)?.Kind == ContentKind.Instruction
                ? disassembler.Format(disassembler.Decode(address, at => image.CellAt(memory, at))!)
                : $"dw {word}";
            text.Append($"{word}  {Numerals.Hex(address, 3)}  {labels[address].FirstOrDefault(),-10} {meaning}\n");
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }
}

/// <summary>Memory as little-endian words. The C++ simulator compiles to all 4096 of them.</summary>
internal sealed class IbcmBinaryFormat : ObjectFormat
{
    private const int Bytes = 8192;

    // No text has two zero bytes in a row, in UTF-8 or UTF-16.
    public override bool Recognizes(string path, byte[] content) =>
        (content.Length == Bytes && content is [.., 0, 0]) || path.EndsWith(".bin", StringComparison.OrdinalIgnoreCase);

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics)
    {
        if (content.Length > Bytes || content.Length % 2 != 0)
        {
            var file = new SourceSpan(new SourceText(path, string.Empty), 0, 0);
            diagnostics.Report(Rules.DamagedObject, file, $"a binary image is at most 4096 words of two bytes, but this file has {content.Length} bytes");
            return [];
        }

        // One zero is kept, as the halt that may end the program; the other zeros are free memory.
        var length = Math.Min(content.Length, (Array.FindLastIndex(content, value => value != 0) + 4) & ~1);
        var lines = Enumerable.Range(0, length / 2).Select(i => Numerals.Hex((ulong)(content[2 * i] | (content[(2 * i) + 1] << 8)), 4) + "\n");
        return SourceParser.Assemble(machine, new SourceText(path, string.Concat(lines)), diagnostics);
    }

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics) =>
        [.. Enumerable.Range(0, Bytes).Select(i => (byte)(program.Image.CellAt(program.Machine.CodeSpace, (ulong)i / 2) >> (i % 2 * 8)))];
}
