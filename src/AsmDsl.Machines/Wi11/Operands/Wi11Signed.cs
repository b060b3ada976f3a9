using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Wi11;

/// <summary>A field whose range depends on how it is written: signed in decimal, unsigned in hex, and either through a symbol.</summary>
internal abstract class Wi11Signed(string name, int width, string summary)
    : ValueOperand(name, width, -(1L << (width - 1)), (1L << (width - 1)) - 1, summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        var maximum = value.Source is NumberExpr { Notation: Notation.Decimal } ? Maximum : (long)Bits.Mask(Width);
        return value.Number >= Minimum && value.Number <= maximum ? null : DoesNotFit(value, Minimum, maximum);
    }
}
