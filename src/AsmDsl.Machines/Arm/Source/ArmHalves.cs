using AsmDsl.Assembling;

namespace AsmDsl.Machines.Arm;

/// <summary>The halves of a word, which <c>movw</c> and <c>movt</c> load.</summary>
internal static class ArmHalves
{
    public static readonly ExprFunction Lower = new(":lower16:", "The low half of a word, for movw.", value => value & 0xFFFF);
    public static readonly ExprFunction Upper = new(":upper16:", "The high half of a word, for movt.", value => (value >> 16) & 0xFFFF);
}
