using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Sparc;

/// <summary>The fields and addressing modes that SPARC's instructions share.</summary>
internal sealed class SparcOperands
{
    public SparcOperands(SparcCpu cpu, bool wrapsImmediates)
    {
        Simm13 = new Immediate13("value", "13-bit immediate", wrapsImmediates);
        Rd = new RegisterOperand("rd", 5, cpu.Integer, "the destination register");
        Rs1 = new RegisterOperand("rs1", 5, cpu.Integer, "the first source register");
        Rs2 = new RegisterOperand("rs2", 5, cpu.Integer, "the second source register");
        Stored = new RegisterOperand("rs", 5, cpu.Integer, "the register to store");
        State = new RegisterOperand("state", 7, cpu.State, "the state register");

        var register = new Mode("Register", $"{Rs2}", $"0 -------- {Rs2}", "a register", e => e[Rs2]) { IsImplicit = true };
        var count = ValueOperand.Unsigned("count", 5, "shift count");
        var immediate = Constant($"1 {Simm13}", Simm13);
        var fixedCount = Constant($"1 -------- {count}", count);
        Source = new ModeOperand("source", 14, new ModeTable("Source", [register, immediate]), "a register or a constant");
        Count = new ModeOperand("count", 14, new ModeTable("Source", [register, fixedCount]), "a register or a count");

        var offset = new OffsetOperand(wrapsImmediates);

        // Only seven bits count, but programs for Linux often write the trap's type, as in ta 0x90.
        var number = ValueOperand.Unsigned("number", 8, "trap number");
        var indirect = new Mode("Register", $"{Rs1}", $"{Rs1} 0 -------- 00000", "the address in a register", e => e[Rs1])
        {
            IsImplicit = true,
        };
        var indexed = new Mode("Indexed", $"{Rs1} + {Rs2}", $"{Rs1} 0 -------- {Rs2}", "the sum of two registers", e => e[Rs1] + e[Rs2])
        {
            Operator = "+",
        };
        var displaced = new Mode("Displaced", $"{Rs1} {offset}", $"{Rs1} 1 {offset}", "a register plus a constant", e => e[Rs1] + e[offset])
        {
            Operator = "+",
        };
        var reversed = new Mode("Reversed", $"{Simm13} + {Rs1}", $"{Rs1} 1 {Simm13}", "a constant plus a register") { IsTextOnly = true };
        var absolute = Constant($"00000 1 {Simm13}", Simm13);
        var trapNumber = Constant($"00000 1 00000 {number}", number);
        var addresses = new ModeTable("Address", [indirect, indexed, absolute, displaced, reversed]);
        Address = new ModeOperand("address", 19, addresses, "an address");
        Trap = new ModeOperand("trap", 19, new ModeTable("Address", [indirect, indexed, trapNumber, displaced, reversed]), "a trap number");

        Mode[] registersOnly =
        [
            new("Register", $"{Rs1}", $"{Rs1} 00000", indirect.Summary, e => e[Rs1]) { IsImplicit = true },
            new("Indexed", $"{Rs1} + {Rs2}", $"{Rs1} {Rs2}", indexed.Summary, e => e[Rs1] + e[Rs2]) { Operator = "+" },
        ];
        RegisterAddress = new ModeOperand("address", 10, new ModeTable("Address", registersOnly), "a register, or the sum of two");
    }

    public RegisterOperand Rd { get; }

    public RegisterOperand Rs1 { get; }

    public RegisterOperand Rs2 { get; }

    /// <summary>The rd field of a store, which is read.</summary>
    public RegisterOperand Stored { get; }

    public RegisterOperand State { get; }

    public ValueOperand Simm13 { get; }

    public ValueOperand Const22 { get; } =
        new("value", 22, 0, 0x3FFFFF, "22-bit constant") { Advice = "write %hi(value) for the high bits of a word" };

    public FlagOperand Annul { get; } = new("annul", ",a", "whether the delay slot is skipped unless a conditional branch is taken");

    public RelativeOperand Target { get; } =
        new("target", 22, RelativeTo.Instruction, 4, 32, "where to go") { Advice = "go there with set and jmp" };

    /// <summary>The second operand of an arithmetic instruction.</summary>
    public ModeOperand Source { get; }

    public ModeOperand Count { get; }

    /// <summary>An address as a value: the rs1 field and the second operand together.</summary>
    public ModeOperand Address { get; }

    public ModeOperand RegisterAddress { get; }

    public ModeOperand Trap { get; }

    private static Mode Constant(Pattern bits, ValueOperand value) =>
        new("Constant", $"{value}", bits, "a constant", e => e[value]) { IsImplicit = true };

    /// <summary>The constant after a register, which carries its own sign.</summary>
    private sealed class OffsetOperand(bool wraps) : Immediate13("offset", "13-bit offset", wraps)
    {
        public override string Expected => "a + or -";

        public override object? Read(Scanner scanner) => scanner.Current is '+' or '-' ? base.Read(scanner) : null;

        public override string Format(long value, Disassembler disassembler) =>
            (value < 0 ? "- " : "+ ") + disassembler.FormatNumber(Math.Abs(value));
    }
}
