using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Operands;

/// <summary>Puts the values of <c>literal</c> operands in words after the code.</summary>
internal sealed class LiteralPool
{
    private readonly Word word;

    public LiteralPool(Description description, bool decimalsAreSigned)
    {
        var space = description.Code.Space;
        var cells = Math.Min(description.Code.MostCells, (description.WordWidth + space.CellBits - 1) / space.CellBits);
        word = new Word(cells * space.CellBits, cells * space.CellBytes * 8, decimalsAreSigned);
    }

    /// <summary>The address of the word that holds a value.</summary>
    public Expr Add(Layout layout, Argument value) => layout.Literal(word, value with { Payload = layout.Bind(value.Value) });

    private sealed class Word(int bits, int storedBits, bool decimalsAreSigned)
        : ValueOperand("value", storedBits, -1L << (bits - 1), (long)Bits.Mask(Math.Min(bits, 63)), $"{bits}-bit literal")
    {
        public override Problem? Encode(in FieldValue value, out ulong raw)
        {
            raw = (ulong)value.Number & Bits.Mask(bits);
            var greatest = decimalsAreSigned && value.Source is NumberExpr { Notation: Notation.Decimal } ? ~Minimum : Maximum;
            return value.Number >= Minimum && value.Number <= greatest ? null : DoesNotFit(value, Minimum, greatest);
        }
    }
}
