using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>An integer register in a place where the architecture gives pc no meaning.</summary>
internal sealed class ArmRegisterOperand(string name, ArmCpu cpu, string summary) : RegisterOperand(name, 4, cpu.Integer, summary)
{
    public override bool Accepts(ulong raw) => raw != ArmCpu.PcNumber && base.Accepts(raw);

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        return raw == ArmCpu.PcNumber
            ? new Problem(Rules.IllegalOperand, $"{value.Mnemonic} does not allow pc as {Summary}; use another register")
            : problem;
    }
}
