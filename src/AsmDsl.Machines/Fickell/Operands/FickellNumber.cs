using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Fickell;

/// <summary>A field that holds a plain number, and no other bits than those in its range.</summary>
internal sealed class FickellNumber(string name, int width, long minimum, long maximum, string summary)
    : ValueOperand(name, width, minimum, maximum, summary)
{
    public static Problem? RequireAbsolute(in FieldValue value, string what) =>
        value.Source is NumberExpr || Relocation.Of(value.Source).IsAbsolute
            ? null
            : new Problem(Rules.IllegalOperand, $"{value.Mnemonic}'s {what} must be a number or an equated label, and this is an address");

    public override bool Accepts(ulong raw) => (long)raw >= Minimum && (long)raw <= Maximum;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        return RequireAbsolute(value, Summary) ?? problem;
    }
}
