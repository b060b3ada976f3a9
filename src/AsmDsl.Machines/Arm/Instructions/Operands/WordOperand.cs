using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Arm;

/// <summary>One of a few fixed words, such as the name of a status register. Each stands for some bits.</summary>
internal sealed class WordOperand(string name, int width, string summary, Func<(string Word, int Bits)[]> listWords)
    : ValueOperand(name, width, 0, (1L << width) - 1, summary)
{
    public override string Expected => Summary;

    // Few programs use these, so the words are listed only when one does.
    private (string Word, int Bits)[] Words => field ??= listWords();

    public override object? Read(Scanner scanner)
    {
        var written = scanner.ReadName();
        var found = Array.Find(Words, each => each.Word.Equals(written, StringComparison.OrdinalIgnoreCase));
        return found.Word is null ? null : new NumberExpr(found.Bits);
    }

    public override bool Accepts(ulong raw) => Array.Exists(Words, each => each.Bits == (int)raw);

    public override string Format(long value, Disassembler disassembler) => Array.Find(Words, each => each.Bits == value).Word;
}
