namespace AsmDsl.Mips;

public readonly partial record struct MipsRegister
{
    /// <summary><c>offset(baseRegister)</c>: the address that is some bytes above the one in a register.</summary>
    public static MipsAddress operator +(MipsRegister baseRegister, AsmValue offset) => MipsAddress.Displaced(offset, baseRegister);

    /// <summary><c>-offset(baseRegister)</c>: the address that is some bytes below the one in a register.</summary>
    public static MipsAddress operator -(MipsRegister baseRegister, AsmValue offset) => MipsAddress.Displaced(-offset, baseRegister);
}
