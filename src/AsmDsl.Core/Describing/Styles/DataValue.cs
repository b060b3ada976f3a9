using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Styles;

/// <summary>A value of a data directive, signed or not.</summary>
/// <param name="bits">The bits that it may have.</param>
/// <param name="storedBits">The bits of the cells that store it.</param>
/// <param name="radix">The radix of plain numbers in it, if that is not the style's.</param>
internal sealed class DataValue(int bits, int storedBits, int? radix)
    : ValueOperand("value", storedBits, -1L << (bits - 1), (long)Bits.Mask(Math.Min(bits, 63)), $"{bits}-bit value")
{
    public override object? Read(Scanner scanner)
    {
        // HEX FF has a number, and no name.
        var wordEnd = NumberSyntax.EndOfWord(scanner.Text, scanner.Position);
        if (radix == 16 && char.IsLetter(scanner.Current) && NumberSyntax.TakeDigits(scanner, wordEnd, 16) is { } hex)
        {
            return hex;
        }

        var outer = scanner.Radix;
        scanner.Radix = radix ?? outer;
        var value = base.Read(scanner);
        scanner.Radix = outer;

        // The largest values of 64 bits are no signed numbers.
        return value is LargeNumberExpr { Value.Sign: > 0 } large && bits == 64 && large.Value <= ulong.MaxValue
            ? new NumberExpr((long)(ulong)large.Value)
            : value;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        raw &= Bits.Mask(bits);
        return problem;
    }
}
