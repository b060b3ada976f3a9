using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Fickell;

/// <summary>A word of data: signed in decimal, and any 32 bits otherwise.</summary>
internal sealed class FickellWord(string summary) : ValueOperand("value", 32, int.MinValue, int.MaxValue, summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        if (!Relocation.Of(value.Source).IsAbsolute)
        {
            return new Problem(Rules.IllegalOperand, $"{value.Mnemonic}'s {Summary} must be a number; for an address, use ADC");
        }

        var isBits = value.Source is not NumberExpr { Notation: Notation.Decimal } && value.Number is >= 0 and <= uint.MaxValue;
        return isBits ? null : problem;
    }
}
