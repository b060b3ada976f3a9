using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>The first of the two registers of ldrd or strd: an even one, whose partner is not pc.</summary>
internal sealed class PairOperand : RegisterOperand
{
    public PairOperand(ArmCpu cpu)
        : base("rt", 4, cpu.Integer, "the first of two registers, which is even") => Step = 2;

    public override bool Accepts(ulong raw) => raw != ArmCpu.LrNumber && base.Accepts(raw);

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        return raw >= ArmCpu.LrNumber
            ? new Problem(Rules.IllegalOperand, $"{value.Mnemonic} cannot use pc as one of its pair; start at an even register below lr")
            : problem;
    }
}
