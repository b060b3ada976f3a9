using AsmDsl.Isa;

namespace AsmDsl.Machines.M68000;

/// <summary>A count from 1 to 8, in which three zero bits mean 8.</summary>
internal sealed class QuickOperand(string name, string summary) : ValueOperand(name, 3, 1, 8, summary)
{
    public override long Decode(ulong raw, in FieldSite site) => raw == 0 ? 8 : (long)raw;
}
