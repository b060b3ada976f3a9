using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The register that an address or a constant is added to. Number 0 means zero there, and not r0.</summary>
internal sealed class BaseRegister(PowerPcCpu cpu, bool isUpdated)
    : NumberedRegister("ra", 5, cpu.Integer, cpu, isUpdated ? "the base, which gets the address" : "the base; r0 means zero")
{
    /// <summary>Whether the instruction puts the address in it, so that it must be a real register.</summary>
    public bool IsUpdated => isUpdated;

    public Value Read(InstructionBuilder e) => e.IndexOf(this) == 0 ? Value.Of(0, 32) : e[this];

    public override bool Accepts(ulong raw) => raw != 0 || !isUpdated;

    public override string NameIn(ulong raw) => raw == 0 ? "0" : base.NameIn(raw);

    public override Problem? Encode(in FieldValue value, out ulong raw) => base.Encode(value, out raw) ?? (Accepts(raw)
        ? null
        : new Problem(Rules.IllegalOperand, $"{value.Mnemonic} puts the address in its base, which cannot be r0; use another register"));
}
