using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The L operand of a compare, which asks for 64 bits. GNU as takes it, and a 32-bit processor has none to compare.</summary>
internal sealed class WidthBit(PowerPcCpu cpu) : Immediate("l", 1, 0, 1, cpu, "choice of width")
{
    public override Problem? Encode(in FieldValue value, out ulong raw) => base.Encode(value, out raw) ?? (raw == 0
        ? null
        : new Problem(Rules.MisleadingSource, $"this 1 asks {value.Mnemonic} for 64 bits, but the machine compares 32; write 0"));
}
