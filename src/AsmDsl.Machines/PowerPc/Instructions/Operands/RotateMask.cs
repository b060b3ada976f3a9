using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>A rotate's MB and ME, written as the mask that they make.</summary>
internal sealed class RotateMask() : ValueOperand("mask", 10, int.MinValue, uint.MaxValue, "mask")
{
    /// <summary>
    /// The ones from bit <paramref name="begin"/> to bit <paramref name="end"/>, where bit 0 is the highest. They may wrap.
    /// </summary>
    public static uint Of(int begin, int end)
    {
        var fromBegin = uint.MaxValue >> begin;
        var toEnd = uint.MaxValue << (31 - end);
        return begin <= end ? fromBegin & toEnd : fromBegin | toEnd;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (base.Encode(value, out raw) is { } problem)
        {
            return problem;
        }

        for (raw = 0; raw < 1 << 10; raw++)
        {
            if (Of((int)raw >> 5, (int)raw & 31) == (uint)value.Number)
            {
                return null;
            }
        }

        var mask = Numerals.Hex((uint)value.Number, 8);
        return new Problem(Rules.OutOfRange, $"the ones of {value.Mnemonic}'s mask must be in one run, unlike 0x{mask}'s; use and");
    }
}
