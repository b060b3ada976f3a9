using AsmDsl.Building;

namespace AsmDsl.Arm;

/// <summary>Makes the masks of ARM's register lists. A register that analysis could not work out makes the whole mask unknown.</summary>
internal static class RegisterMasks
{
    /// <summary>Two registers, in either order, and those between them.</summary>
    public static AsmValue Range(IRegisterName first, int firstNumber, IRegisterName last, int lastNumber) =>
        first.Spelling == Recording.Unknown || last.Spelling == Recording.Unknown
            ? AsmValue.Unknown
            : (2L << Math.Max(firstNumber, lastNumber)) - (1L << Math.Min(firstNumber, lastNumber));

    public static AsmValue Union(AsmOperand left, AsmOperand right) => MaskOf(left) | MaskOf(right);

    private static AsmValue MaskOf(AsmOperand list) => Required.Operand(list).Parts is [AsmValue mask] ? mask : AsmValue.Unknown;
}
