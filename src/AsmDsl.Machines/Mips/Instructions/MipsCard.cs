using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// What the parts of the instruction table share: the fields, and the real instructions that pseudo-instructions are made of.
/// </summary>
internal sealed class MipsCard
{
    public MipsCard(MipsCpu cpu, InstructionSet set)
    {
        Cpu = cpu;
        Set = set;
        Rd = new MipsRegisterOperand("rd", cpu.Integer, "the destination register");
        Rs = new MipsRegisterOperand("rs", cpu.Integer, "the first source register");
        Rt = new MipsRegisterOperand("rt", cpu.Integer, "the second source register");
        Stored = new MipsRegisterOperand("rt", cpu.Integer, "the register to copy from");
        Base = new MipsRegisterOperand("baseRegister", cpu.Integer, "the register that holds the address");

        var offset = new OffsetOperand();
        Mode[] modes =
        [
            new("Displaced", $"{offset}({Base})", "", "a label or constant plus a register") { Operator = "+" },
            new("Register", $"({Base})", "", "the address in a register") { IsImplicit = true },
            new("Absolute", $"{offset}", "", "a label or constant") { IsImplicit = true },
        ];
        Address = new ModeOperand("address", 0, new ModeTable("Address", modes), "an address, such as label or 4($sp)");
    }

    public MipsCpu Cpu { get; }

    public InstructionSet Set { get; }

    /// <summary>The real instructions by mnemonic.</summary>
    public Dictionary<string, Form> Real { get; } = [];

    public bool IsMars => Cpu.IsMars;

    public RegisterOperand Rd { get; }

    public RegisterOperand Rs { get; }

    public RegisterOperand Rt { get; }

    public RegisterOperand Stored { get; }

    public RegisterOperand Base { get; }

    public ValueOperand Signed { get; } = ValueOperand.Signed("value", 16, "16-bit immediate");

    public ValueOperand Unsigned { get; } =
        new("value", 16, 0, ushort.MaxValue, "16-bit immediate") { Advice = "load a whole word with li" };

    public ValueOperand Offset { get; } = ValueOperand.Signed("offset", 16, "16-bit offset");

    /// <summary>The constant of a pseudo-instruction.</summary>
    public ValueOperand Word { get; } = ValueOperand.Any("value", "any 32-bit value");

    public RelativeOperand Target { get; } =
        new("target", 16, RelativeTo.NextInstruction, 4, 32, "where to go") { Advice = "go there with j" };

    /// <summary>Any address that the assembler can reach, in however many instructions.</summary>
    public ModeOperand Address { get; }

    /// <summary>No operand follows an address, so in <c>table +4</c> the blank separates nothing.</summary>
    private sealed class OffsetOperand() : ValueOperand("offset", 0, long.MinValue, long.MaxValue, "a label or constant")
    {
        public override object? Read(Scanner scanner)
        {
            var first = scanner.Dialect.ReadExpression(scanner);
            var end = scanner.Position;
            scanner.SkipBlanks();
            var continues = first is not null && scanner.Current is '+' or '-';
            if (continues && scanner.Dialect.ReadExpression(scanner) is { } second)
            {
                return first! + second;
            }

            scanner.Position = end;
            return first;
        }
    }
}
