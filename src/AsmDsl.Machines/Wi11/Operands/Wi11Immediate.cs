using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Wi11;

/// <summary>The constant of ADD and AND.</summary>
internal sealed class Wi11Immediate(string name, string summary) : Wi11Signed(name, 5, summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw) =>
        Wi11Linking.RequireAbsolute(value, Summary, base.Encode(value, out raw));
}
