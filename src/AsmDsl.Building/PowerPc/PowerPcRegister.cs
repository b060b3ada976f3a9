namespace AsmDsl.PowerPc;

public readonly partial record struct PowerPcRegister
{
    /// <summary><c>offset(baseRegister)</c>: the address that is some bytes above the one in a register.</summary>
    public static PowerPcAddress operator +(PowerPcRegister baseRegister, AsmValue offset) =>
        PowerPcAddress.Displaced(offset, baseRegister);

    /// <summary><c>-offset(baseRegister)</c>: the address that is some bytes below the one in a register.</summary>
    public static PowerPcAddress operator -(PowerPcRegister baseRegister, AsmValue offset) =>
        PowerPcAddress.Displaced(-offset, baseRegister);
}
