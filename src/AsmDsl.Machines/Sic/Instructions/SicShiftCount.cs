using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Sic;

/// <summary>A number of bits to shift by, which is stored less one.</summary>
internal sealed class SicShiftCount() : ValueOperand("count", 4, 1, 16, "shift count")
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        raw--;
        return problem;
    }

    public override long Decode(ulong raw, in FieldSite site) => (long)raw + 1;
}
