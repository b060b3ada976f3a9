using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The target of an absolute branch, which lies near either end of memory.</summary>
internal sealed class AbsoluteTarget : ValueOperand
{
    public AbsoluteTarget(int width)
        : base("target", width, -2L << width, (2L << width) - 4, "where to go")
    {
        IsAddress = true;
        WrapsAt = 32;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var address = Wrap(value.Number);
        raw = (ulong)(address >> 2);
        if (address < Minimum || address > Maximum)
        {
            var reach = $"{value.Mnemonic} reaches only up to 0x{Numerals.Hex((ulong)Maximum)}";
            return new Problem(Rules.OutOfReach, $"the target is at 0x{Numerals.Hex((ulong)value.Number)}, but {reach}; leave out its a");
        }

        return address % 4 == 0 ? null : MisalignedTarget(value, 4);
    }

    public override long Decode(ulong raw, in FieldSite site) => (uint)(Bits.SignExtend(raw, Width) * 4);
}
