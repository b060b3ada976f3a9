using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>The rotation of a constant, where the source spells it out, as in <c>#0xFF, 28</c>. The field holds half of it.</summary>
internal sealed class RotationOperand() : ImmediateOperand("rotation", 4, 0, 30, "rotation")
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out var count);
        raw = count / 2;
        return problem ?? (count % 2 == 0 ? null : new Problem(Rules.OutOfRange, $"a constant is rotated by an even count, not {count}"));
    }
}
