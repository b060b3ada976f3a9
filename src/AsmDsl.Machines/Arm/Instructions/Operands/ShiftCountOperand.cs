using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// A constant shift: its count in five bits, and then its kind in two. A shift right by 32 has the count 0, so any shift by 0 is
/// stored as <c>lsl #0</c>.
/// </summary>
internal sealed class ShiftCountOperand(ArmShift shift) : ImmediateOperand("count", 7, 0, shift.LongestCount, "shift count")
{
    public override bool Accepts(ulong raw) => (int)(raw & 3) == shift.Code && Decode(raw, default) != 0;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out var count);
        raw = count == 0 ? 0 : ((count & 31) << 2) | (uint)shift.Code;
        return problem;
    }

    public override long Decode(ulong raw, in FieldSite site) => raw >> 2 == 0 ? Maximum & 32 : (long)(raw >> 2);
}
