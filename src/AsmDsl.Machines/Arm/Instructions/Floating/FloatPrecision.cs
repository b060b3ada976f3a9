using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>Singles or doubles: their operands, and the bits that name them.</summary>
internal sealed class FloatPrecision
{
    private readonly ArmFpu fpu;

    public FloatPrecision(ArmFpu fpu, bool isDouble)
    {
        this.fpu = fpu;
        IsDouble = isDouble;
        Registers = isDouble ? fpu.Double : fpu.Single;
        D = Operand("d", "the destination register");
        N = Operand("n", "the first source register");
        M = Operand("m", "the source register");
    }

    public bool IsDouble { get; }

    public RegisterClass Registers { get; }

    public int Width => IsDouble ? 64 : 32;

    public int Words => Width / 32;

    /// <summary>The number of its coprocessor, which is bits 11 to 8 of each instruction.</summary>
    public string Unit => IsDouble ? "1011" : "1010";

    public string Name => IsDouble ? "double" : "single";

    /// <summary>The qualifier of its mnemonics.</summary>
    public string Type => IsDouble ? ".f64" : ".f32";

    /// <summary>The letter that ends its older mnemonics.</summary>
    public string Letter => IsDouble ? "d" : "s";

    public RegisterOperand D { get; }

    public RegisterOperand N { get; }

    public RegisterOperand M { get; }

    /// <summary>One of the singles that hold a register, the low one being 0.</summary>
    public Register Word(int register, int word) => fpu.S[(register * Words) + word];

    private FloatRegisterOperand Operand(string role, string summary) => new(Letter + role, Registers, summary, IsDouble);
}
