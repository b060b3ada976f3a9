using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Arm;

/// <summary>Two singles in a row, such as <c>s2, s3</c>. The value is the number of the first.</summary>
internal sealed class SinglePairOperand(RegisterClass singles) : ValueOperand("sm, sm1", 5, 0, 30, "two singles in a row")
{
    public override string Expected => Summary;

    public override bool Accepts(ulong raw) => (long)raw <= Maximum;

    public override object? Read(Scanner scanner)
    {
        if (scanner.ReadRegister(singles) is not NumberExpr first || !scanner.Try(','))
        {
            return null;
        }

        scanner.SkipBlanks();
        return (scanner.ReadRegister(singles) as NumberExpr)?.Value == first.Value + 1 ? new NumberExpr(first.Value) : null;
    }

    public override string Format(long value, Disassembler disassembler) =>
        $"{singles.NameOf((int)value)}, {singles.NameOf((int)value + 1)}";
}
