using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Sic;

/// <summary>A register in a format 2 instruction.</summary>
internal sealed class SicRegisterOperand(SicCpu cpu, string name, string summary) : RegisterOperand(name, 4, cpu.Names, summary)
{
    public override object? Read(Scanner scanner)
    {
        var register = base.Read(scanner);
        SicDialect.SkipToComma(scanner);
        return register;
    }
}
