using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>The target of a branch, measured from the instruction's second word.</summary>
internal sealed class BranchOperand : RelativeOperand
{
    public BranchOperand(int width, string advice)
        : base("target", width, width == 8 ? RelativeTo.NextInstruction : RelativeTo.Field, 1, 32, "where to go") => Advice = advice;

    // A short displacement of zero says that a word follows.
    public override bool Accepts(ulong raw) => raw != 0 || Width > 8;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (base.Encode(value, out raw) is { } problem)
        {
            return problem;
        }

        if (!Accepts(raw))
        {
            return new Problem(Rules.OutOfReach, $"a short branch cannot go to the very next instruction{AdviceClause()}");
        }

        return value.Number % 2 == 0 ? null : new Problem(
            Rules.Misaligned, $"the target, ${Numerals.Hex((uint)value.Number)}, is odd; instructions start at even addresses");
    }
}
