using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>A list of VFP registers, which must be in a row. The field is the first single in five bits, and the words in eight.</summary>
internal sealed class FloatListOperand(RegisterClass registers, int wordsEach) : RegisterListOperand(registers, Words / wordsEach, 13)
{
    private const int Words = 32;

    public override bool Accepts(ulong raw)
    {
        var first = (int)(raw >> 8);
        var words = (byte)raw;
        return words > 0 && (first | words) % wordsEach == 0 && first + words <= Words;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (base.Encode(value, out raw) is { } problem)
        {
            return problem;
        }

        var numbers = NumbersIn(value.Number);
        raw = (ulong)(((numbers[0] << 8) | numbers.Length) * wordsEach);
        return Decode(raw, default) == value.Number
            ? null
            : new Problem(Rules.IllegalOperand, $"the registers in {value.Mnemonic}'s list must be in a row, with no gaps");
    }

    public override long Decode(ulong raw, in FieldSite site) => ((1L << ((byte)raw / wordsEach)) - 1) << ((int)(raw >> 8) / wordsEach);
}
