using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>The target of a branch, measured from the instruction's second word.</summary>
internal sealed class BranchOperand : RelativeOperand
{
    public BranchOperand(int width, string advice)
        : base("target", width, width == 8 ? RelativeTo.NextInstruction : RelativeTo.Field, 1, 32, "where to go") => Advice = advice;

    /// <summary>Whether an odd target is only a warning. EASy68K assembles the branch, which faults if it is taken.</summary>
    public bool AllowsOddTargets { get; init; }

    // The target is written as an absolute address, and so may have a size, which has no effect.
    public override object? Read(Scanner scanner) => MotorolaDialect.PassSize(scanner, scanner.Dialect.ReadExpression(scanner));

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

        if (value.Number % 2 == 0)
        {
            return null;
        }

        var message = $"the target, ${Numerals.Hex((uint)value.Number)}, is odd; instructions start at even addresses";
        return new Problem(AllowsOddTargets ? Rules.MisleadingSource : Rules.Misaligned, message);
    }
}
