namespace AsmDsl.Arm;

public sealed partial class ArmDoubleList
{
    /// <summary>A list of one register.</summary>
    public static implicit operator ArmDoubleList(ArmDoubleRegister register) => register.To(register);
}
