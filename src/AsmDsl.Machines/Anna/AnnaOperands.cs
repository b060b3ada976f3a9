using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Anna;

/// <summary>The 6-bit immediate: signed in decimal, its bits in hex, and never a label.</summary>
internal sealed class AnnaImmediate : ValueOperand
{
    public AnnaImmediate()
        : base("imm6", 6, -32, 31, "6-bit immediate") => Advice = "load it into a register with lli and lui first";

    public override object Bind(Layout layout, Argument argument)
    {
        if (argument.Value is not NameExpr)
        {
            return base.Bind(layout, argument);
        }

        layout.Diagnostics.Report(Rules.IllegalOperand, argument.Span, $"a 6-bit immediate cannot be a label; {Advice}");
        return Expr.Unknown;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        var maximum = value.Source is NumberExpr { Notation: Notation.BitPattern } ? 0x3F : Maximum;
        return value.Number >= Minimum && value.Number <= maximum ? null : DoesNotFit(value, Minimum, maximum);
    }
}

/// <summary>A 16-bit value, or one byte of it. ANNA 2.0 takes only signed decimals, and takes hex as the bits of the field itself.</summary>
internal sealed class AnnaWord(int width, int lowBit, bool isPlus) : ValueOperand("value", width, short.MinValue, ushort.MaxValue, "16-bit value")
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var notation = isPlus ? Notation.None : (value.Source as NumberExpr)?.Notation;
        if (notation == Notation.BitPattern && Width == 8 && value.Number >= 0)
        {
            raw = (ulong)value.Number;
            return value.Number <= 0xFF
                ? null
                : new Problem(
                    Rules.OutOfRange,
                    $"{value.Mnemonic} takes a hex operand as the byte itself (0x00 to 0xFF), so 0x{raw:X} does not fit; write 0x{(byte)(raw >> lowBit):X2}");
        }

        raw = (ulong)value.Number >> lowBit;
        var maximum = notation == Notation.Decimal ? short.MaxValue : Maximum;
        return value.Number >= Minimum && value.Number <= maximum ? null : DoesNotFit(value, Minimum, maximum);
    }

    public override long Decode(ulong raw, in FieldSite site) => Bits.SignExtend(raw, Width) << lowBit;

    public override string Format(long value, Disassembler disassembler) =>
        disassembler.FormatHex(isPlus && lowBit > 0 ? (ushort)value : ((ulong)value >> lowBit) & Bits.Mask(Width));
}

/// <summary>Where a branch goes: a label, or a number that is the distance from the next instruction.</summary>
internal sealed class AnnaTarget : RelativeOperand
{
    public AnnaTarget()
        : base("target", 8, RelativeTo.NextInstruction, 1, 16, "target") => Advice = "load the address with lli and lui, and jump with jalr";

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (value.Source is not NumberExpr { Notation: not Notation.None and var notation })
        {
            return base.Encode(value, out raw);
        }

        var distance = notation == Notation.BitPattern && value.Number is > sbyte.MaxValue and <= byte.MaxValue ? (sbyte)value.Number : value.Number;
        raw = (ulong)distance;
        return distance >= Minimum && distance <= Maximum ? null : DoesNotFit(value, Minimum, Maximum) with { Rule = Rules.OutOfReach };
    }

    public override string Format(long value, Disassembler disassembler) => "&" + base.Format(value, disassembler);
}
