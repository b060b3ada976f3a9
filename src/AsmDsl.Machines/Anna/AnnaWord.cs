using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Anna;

/// <summary>
/// A 16-bit value, or one byte of it. ANNA 2.0 takes only signed decimals, and takes hex as the bits of the field itself.
/// ANNA+ takes any 16-bit value, however it is written.
/// </summary>
internal sealed class AnnaWord(int width, int lowBit, bool isPlus)
    : ValueOperand("value", width, short.MinValue, ushort.MaxValue, "16-bit value")
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var notation = isPlus ? Notation.None : (value.Source as NumberExpr)?.Notation;
        var isTheByteItself = notation == Notation.BitPattern && Width == 8 && value.Number >= 0;
        if (isTheByteItself)
        {
            raw = (ulong)value.Number;
            return raw <= 0xFF ? null : NotAByte(value.Mnemonic, raw);
        }

        raw = (ulong)value.Number >> lowBit;
        var maximum = notation == Notation.Decimal ? short.MaxValue : Maximum;
        return value.Number >= Minimum && value.Number <= maximum ? null : DoesNotFit(value, Minimum, maximum);
    }

    public override long Decode(ulong raw, in FieldSite site) => Bits.SignExtend(raw, Width) << lowBit;

    public override string Format(long value, Disassembler disassembler)
    {
        var isWrittenAsWholeWord = isPlus && lowBit > 0;
        return disassembler.FormatHex(isWrittenAsWholeWord ? (ushort)value : ((ulong)value >> lowBit) & Bits.Mask(Width));
    }

    private Problem NotAByte(string mnemonic, ulong number)
    {
        var meant = (byte)(number >> lowBit);
        return new Problem(
            Rules.OutOfRange,
            $"{mnemonic} takes a hex operand as the byte itself (0x00 to 0xFF), so 0x{number:X} does not fit; write 0x{meant:X2}");
    }
}
