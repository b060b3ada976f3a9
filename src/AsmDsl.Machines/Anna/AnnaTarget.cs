using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Anna;

/// <summary>Where a branch goes: a label, or a number that is the distance from the next instruction.</summary>
internal sealed class AnnaTarget : RelativeOperand
{
    public AnnaTarget()
        : base("target", 8, RelativeTo.NextInstruction, 1, 16, "target") =>
        Advice = "load the address with lli and lui, and jump with jalr";

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (value.Source is not NumberExpr { Notation: not Notation.None and var notation })
        {
            return base.Encode(value, out raw);
        }

        // Hex gives the field's bits, so 0x80 to 0xFF branch backwards.
        var isNegativeInHex = notation == Notation.BitPattern && value.Number is > sbyte.MaxValue and <= byte.MaxValue;
        var distance = isNegativeInHex ? (sbyte)value.Number : value.Number;
        raw = (ulong)distance;
        return distance >= Minimum && distance <= Maximum ? null : DoesNotFit(value, Minimum, Maximum) with { Rule = Rules.OutOfReach };
    }

    public override string Format(long value, Disassembler disassembler) => "&" + base.Format(value, disassembler);
}
