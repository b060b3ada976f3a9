namespace AsmDsl.Arm;

public sealed partial class ArmRegisterList
{
    /// <summary>A list of one register.</summary>
    public static implicit operator ArmRegisterList(ArmRegister register) => register.To(register);

    /// <summary>The registers that are in either list. <c>{r4-r6, lr}</c> is written <c>R4.To(R6) | Lr</c>.</summary>
    public static ArmRegisterList operator |(ArmRegisterList left, ArmRegisterList right) => FromMask(RegisterMasks.Union(left, right));
}
