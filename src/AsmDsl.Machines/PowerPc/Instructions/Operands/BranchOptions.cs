using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The BO field, which says what a conditional branch tests.</summary>
/// <param name="mayCount">Whether it may decrement CTR, which a branch to CTR may not.</param>
/// <param name="isHinted">Whether a + or - supplies the low bit, so that the field has only the other four.</param>
internal sealed class BranchOptions(bool mayCount, bool isHinted)
    : ValueOperand("bo", isHinted ? 4 : 5, mayCount ? 0 : KeepsCount, 31, "branch options")
{
    public const int IgnoresBit = 16, IfSet = 8, KeepsCount = 4, IfZero = 2, Hint = 1, Always = IgnoresBit | KeepsCount;

    public override bool Accepts(ulong raw) => mayCount || (raw & KeepsCount) != 0;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (base.Encode(value, out var options) is { } problem)
        {
            raw = 0;
            return problem;
        }

        raw = isHinted ? options >> 1 : options;
        if (!Accepts(options))
        {
            return new Problem(Rules.IllegalOperand, $"{value.Mnemonic} goes to ctr, so it cannot also count; add 4 to its options");
        }

        var unused = (value.Number & Always) switch
        {
            Always => IfSet | IfZero | Hint,
            IgnoresBit => IfSet,
            KeepsCount => IfZero,
            _ => 0,
        };
        var message = $"{Numerals.Decimal(value.Number)} sets a bit of the options that must be zero";
        return (value.Number & unused) == 0
            ? null
            : new Problem(Rules.IllegalOperand, $"{message}; write {Numerals.Decimal(value.Number & ~unused)}");
    }
}
