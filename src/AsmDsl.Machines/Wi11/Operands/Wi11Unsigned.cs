using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Wi11;

/// <summary>An index or trap vector.</summary>
internal sealed class Wi11Unsigned(string name, int width, string summary) : ValueOperand(name, width, 0, (long)Bits.Mask(width), summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw) =>
        Wi11Linking.RequireAbsolute(value, Summary, base.Encode(value, out raw));
}
