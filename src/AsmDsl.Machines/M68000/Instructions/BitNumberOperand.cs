using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>The number of a bit, in a byte.</summary>
/// <param name="truncates">Whether a number that does not fit keeps its low byte with a warning, as in EASy68K.</param>
internal sealed class BitNumberOperand(bool truncates) : ValueOperand("bit", 8, 0, byte.MaxValue, "bit number")
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        return problem is not null && truncates
            ? new Problem(
                Rules.MisleadingSource,
                $"{Numerals.Decimal(value.Number)} is stored as {Numerals.Decimal((byte)raw)}; "
                    + $"{value.Mnemonic} takes the number of a bit, not a mask")
            : problem;
    }
}
