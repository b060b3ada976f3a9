namespace AsmDsl.Arm;

public sealed partial class ArmSingleList
{
    /// <summary>A list of one register.</summary>
    public static implicit operator ArmSingleList(ArmSingleRegister register) => register.To(register);
}
