namespace AsmDsl.Arm;

public readonly partial record struct ArmDoubleRegister
{
    /// <summary><c>{dn-dm}</c>: a list of the registers from this one to another.</summary>
    public ArmDoubleList To(ArmDoubleRegister last) => ArmDoubleList.FromMask(RegisterMasks.Range(this, Number, last, last.Number));
}
