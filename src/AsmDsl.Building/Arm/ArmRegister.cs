namespace AsmDsl.Arm;

public readonly partial record struct ArmRegister
{
    /// <summary><c>rm, lsl #count</c>: the register shifted left.</summary>
    public static ArmOperand operator <<(ArmRegister register, int count) => ArmOperand.Lsl(register, count);

    /// <summary><c>rm, lsl rs</c>: the register shifted left, by the low byte of another.</summary>
    public static ArmOperand operator <<(ArmRegister register, ArmRegister count) => ArmOperand.Lsl(register, count);

    /// <summary><c>rm, asr #count</c>: the register shifted right, with its sign kept.</summary>
    public static ArmOperand operator >>(ArmRegister register, int count) => ArmOperand.Asr(register, count);

    /// <summary><c>rm, asr rs</c>: the register shifted right with its sign kept, by the low byte of another.</summary>
    public static ArmOperand operator >>(ArmRegister register, ArmRegister count) => ArmOperand.Asr(register, count);

    /// <summary><c>rm, lsr #count</c>: the register shifted right, with zeros coming in.</summary>
    public static ArmOperand operator >>>(ArmRegister register, int count) => ArmOperand.Lsr(register, count);

    /// <summary><c>rm, lsr rs</c>: the register shifted right with zeros coming in, by the low byte of another.</summary>
    public static ArmOperand operator >>>(ArmRegister register, ArmRegister count) => ArmOperand.Lsr(register, count);

    /// <summary><c>-rm</c>: as an offset, the register is subtracted from the base.</summary>
    public static ArmOperand operator -(ArmRegister register) => ArmOperand.Negated(register);

    /// <summary><c>[rn, -offset]</c>: the address that is a register less an offset.</summary>
    public static ArmAddress operator -(ArmRegister register, ArmOperand offset) => register + -offset;

    /// <summary><c>{rn, ...}</c>: a list of this register and others.</summary>
    public static ArmRegisterList operator |(ArmRegister register, ArmRegisterList others) => others | register;

    /// <summary><c>{rn-rm}</c>: a list of the registers from this one to another.</summary>
    public ArmRegisterList To(ArmRegister last) => ArmRegisterList.FromMask(RegisterMasks.Range(this, Number, last, last.Number));
}
