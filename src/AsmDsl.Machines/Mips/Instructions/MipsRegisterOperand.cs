using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Mips;

/// <summary>A register field. To SPIM and MARS a comma is a blank, so files have spare ones, as in <c>add, $t0, $t1,, $t2</c>.</summary>
internal sealed class MipsRegisterOperand(string name, RegisterClass registers, string summary)
    : RegisterOperand(name, 5, registers, summary)
{
    /// <summary>Another class whose plain numbers, such as <c>$12</c>, name these registers too.</summary>
    public RegisterClass? Numbers { get; init; }

    public override object? Read(Scanner scanner)
    {
        scanner.SkipSpareCommas();
        return base.Read(scanner) ?? ReadByNumber(scanner);
    }

    private RegisterExpr? ReadByNumber(Scanner scanner)
    {
        if (Numbers is null || !char.IsDigit(scanner.Peek(1)))
        {
            return null;
        }

        return scanner.ReadRegister(Numbers) is RegisterExpr number ? new RegisterExpr(Class, (int)number.Value) : null;
    }
}
