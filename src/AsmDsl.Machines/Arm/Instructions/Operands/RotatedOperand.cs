using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The constant of a data-processing instruction: 8 bits, rotated right by twice the 4 bits above them.</summary>
internal sealed class RotatedOperand() : ImmediateOperand("value", 12, int.MinValue, uint.MaxValue, "constant")
{
    /// <summary>The field for a value, with the least rotation that gives it, or null if none does.</summary>
    public static ulong? FieldFor(long value)
    {
        if (!IsWord(value))
        {
            return null;
        }

        for (var rotation = 0; rotation < 16; rotation++)
        {
            var bits = RotateRight((uint)value, 32 - (2 * rotation));
            if (bits <= byte.MaxValue)
            {
                return ((ulong)rotation << 8) | bits;
            }
        }

        return null;
    }

    public static uint RotateRight(uint value, int count) => (value >> count) | (value << (32 - count));

    public static uint ValueOf(ulong field) => RotateRight((byte)field, 2 * (int)((field >> 8) & 15));

    /// <summary>Whether a number is 32 bits, signed or not.</summary>
    public static bool IsWord(long value) => value is >= int.MinValue and <= uint.MaxValue;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var field = FieldFor(value.Number);
        raw = field ?? 0;
        if (field is not null)
        {
            return null;
        }

        var number = Numerals.Decimal(value.Number);
        var message = IsWord(value.Number)
            ? $"{number} (0x{Numerals.Hex((uint)value.Number)}) does not fit {value.Mnemonic}'s constant, "
                + "which is 8 bits rotated by an even count; load it into a register with ldr ="
            : $"{number} does not fit 32 bits";
        return new Problem(Rules.OutOfRange, message);
    }

    public override long Decode(ulong raw, in FieldSite site) => ValueOf(raw);

    public override string Format(long value, Disassembler disassembler) =>
        "#" + (value > ushort.MaxValue ? disassembler.FormatHex((ulong)value) : disassembler.FormatNumber(value));
}
