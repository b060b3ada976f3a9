using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ibcm;

/// <summary>Memory as little-endian words. The C++ simulator compiles to all 4096 of them.</summary>
internal sealed class IbcmBinaryFormat : ObjectFormat
{
    private const int Words = 4096;
    private const int Bytes = Words * 2;

    // No text has two zero bytes in a row, in UTF-8 or UTF-16.
    public override bool Recognizes(string path, byte[] content) =>
        (content.Length == Bytes && content is [.., 0, 0]) || path.EndsWith(".bin", StringComparison.OrdinalIgnoreCase);

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics)
    {
        if (content.Length > Bytes || content.Length % 2 != 0)
        {
            var file = new SourceSpan(new SourceText(path, string.Empty), 0, 0);
            var message = $"a binary image is at most {Words} words of two bytes, but this file has {content.Length} bytes";
            diagnostics.Report(Rules.DamagedObject, file, message);
            return [];
        }

        // One zero is kept, as the halt that may end the program; the other zeros are free memory.
        var usedBytes = Array.FindLastIndex(content, value => value != 0) + 1;
        var usedWords = (usedBytes + 1) / 2;
        var count = Math.Min(content.Length / 2, usedWords + 1);

        // The words are read as the lines of a hex file.
        var lines = new StringBuilder();
        for (var i = 0; i < count; i++)
        {
            var word = content[2 * i] | (content[(2 * i) + 1] << 8);
            lines.Append(Numerals.Hex((ulong)word, 4)).Append('\n');
        }

        return SourceParser.Assemble(machine, new SourceText(path, lines.ToString()), diagnostics);
    }

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var bytes = new byte[Bytes];
        for (var i = 0; i < Words; i++)
        {
            var word = program.Image.CellAt(program.Machine.CodeSpace, (ulong)i);
            bytes[2 * i] = (byte)word;
            bytes[(2 * i) + 1] = (byte)(word >> 8);
        }

        return bytes;
    }
}
