using AsmDsl.Assembling;
using AsmDsl.Describing.Styles;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Operands;

/// <summary>A value or an absolute address.</summary>
internal sealed class NumberOperand(string name, int width, Steps steps, LiteralPool? pool, string summary)
    : ValueOperand(name, width, steps.Range.Least, steps.Range.Greatest, summary)
{
    public override object? Read(Scanner scanner) => BracketedValues.ReadOther(scanner);

    public override object Bind(Layout layout, Argument argument) => pool?.Add(layout, argument) ?? base.Bind(layout, argument);

    public override bool Accepts(ulong raw) => steps.Accepts(raw);

    public override long Decode(ulong raw, in FieldSite site) => steps.Decode(raw);

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (base.Encode(value, out raw) is { } problem)
        {
            return problem;
        }

        if (steps.DecimalsAreSigned && value.Source is NumberExpr { Notation: Notation.Decimal } && value.Number > steps.Decoded.Greatest)
        {
            return DoesNotFit(value, Minimum, steps.Decoded.Greatest);
        }

        var bits = steps.Encode(Wrap(value.Number));
        raw = bits.GetValueOrDefault();
        return bits is not null ? null : new Problem(
            IsAddress ? Rules.Misaligned : Rules.OutOfRange,
            $"{Numerals.Decimal(value.Number)} does not fit {value.Mnemonic}'s {Summary}, which goes from {Numerals.Decimal(Minimum)} "
                + $"in steps of {Numerals.Decimal(Math.Abs(steps.Factor))}{AdviceClause()}");
    }
}
