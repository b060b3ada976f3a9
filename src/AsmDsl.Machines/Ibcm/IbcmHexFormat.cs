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
    public override bool Recognizes(string path, byte[] content) =>
        path.EndsWith(IbcmSource.HexExtension, StringComparison.OrdinalIgnoreCase);

    // People write these by hand, so the dialect reads them, and they get comments and listings like any source.
    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        SourceParser.Assemble(machine, SourceDecoder.Decode(path, content), diagnostics);

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var image = program.Image;
        var memory = program.Machine.CodeSpace;
        var disassembler = Disassembler.For(image);
        var labels = image.Symbols.Where(symbol => symbol.Space == memory).ToLookup(symbol => (ulong)symbol.Value, symbol => symbol.Name);
        var text = new StringBuilder();
        var end = image.EndOf(memory);
        for (ulong address = 0; address < end; address++)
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
