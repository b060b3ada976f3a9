namespace AsmDsl.Arm;

public readonly partial record struct ArmSingleRegister
{
    /// <summary><c>{sn-sm}</c>: a list of the registers from this one to another.</summary>
    public ArmSingleList To(ArmSingleRegister last) => ArmSingleList.FromMask(RegisterMasks.Range(this, Number, last, last.Number));
}
