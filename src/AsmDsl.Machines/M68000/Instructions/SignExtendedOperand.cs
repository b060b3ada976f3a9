using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>A value that the processor sign-extends. Its bits may be written as an unsigned number too.</summary>
internal sealed class SignExtendedOperand(string name, int width, string summary)
    : ValueOperand(name, width, -1L << (width - 1), (long)Bits.Mask(width), summary)
{
    public override long Decode(ulong raw, in FieldSite site) => Bits.SignExtend(raw, Width);
}
