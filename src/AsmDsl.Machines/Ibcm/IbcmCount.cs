using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ibcm;

/// <summary>The count of a shift, which may be a single hex letter.</summary>
internal sealed class IbcmCount : ValueOperand
{
    public IbcmCount()
        : base("count", 4, 0, 15, "4-bit count") => Advice = "numbers are hex, so ten is A";

    public override object? Read(Scanner scanner)
    {
        var letter = scanner.NameLength() == 1 ? IbcmDialect.ReadLetters(scanner) : null;
        return letter ?? base.Read(scanner);
    }

    public override string Format(long value, Disassembler disassembler) => Numerals.Hex((ulong)value);
}
