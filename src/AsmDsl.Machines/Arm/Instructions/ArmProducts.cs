using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>Multiplication and division.</summary>
internal sealed class ArmProducts(ArmMachine machine, ArmOperands operands) : ArmTable(machine, operands)
{
    private readonly ArmRegisterOperand rd = new("rd", machine.Cpu, "the destination register");
    private readonly ArmRegisterOperand rn = new("rn", machine.Cpu, "the first source register");
    private readonly ArmRegisterOperand rm = new("rm", machine.Cpu, "the second source register");
    private readonly ArmRegisterOperand ra = new("ra", machine.Cpu, "the register to add to or subtract from");
    private readonly ArmRegisterOperand low = new("rdLow", machine.Cpu, "the low word of the result");
    private readonly ArmRegisterOperand high = new("rdHigh", machine.Cpu, "the high word of the result");

    public override void Add()
    {
        for (var s = 0; s < 2; s++)
        {
            Short(s);
            Long("umull", 0b100, s, "Multiplies unsigned, into 64 bits", e => Unsigned(e));
            Long("umlal", 0b101, s, "Multiplies unsigned, and adds to 64 bits", e => Unsigned(e) + Pair(e));
            Long("smull", 0b110, s, "Multiplies signed, into 64 bits", e => Signed(e));
            Long("smlal", 0b111, s, "Multiplies signed, and adds to 64 bits", e => Signed(e) + Pair(e));
        }

        Long("umaal", 0b010, 0, "Multiplies unsigned into 64 bits, and adds both words", e =>
            Unsigned(e) + e[low].Resize(64) + e[high].Resize(64));
        Instruction("mls", $"{rd}, {rn}, {rm}, {ra}", $"{Cond} 0000 0110 {rd} {ra} {rm} 1001 {rn}",
            "Subtracts a product from a register.", e => e[rd] = e[ra] - (e[rn] * e[rm]));

        Divide("sdiv", u: 0, "Divides signed, rounding towards zero. Dividing by zero gives 0.", (a, b) => a.DivideSigned(b));
        Divide("udiv", u: 1, "Divides unsigned. Dividing by zero gives 0.", (a, b) => a.DivideUnsigned(b));

        Halves("bb", n: 0, m: 0, "the bottom halves of two registers");
        Halves("bt", n: 0, m: 1, "the bottom half of one register by the top half of another");
        Halves("tb", n: 1, m: 0, "the top half of one register by the bottom half of another");
        Halves("tt", n: 1, m: 1, "the top halves of two registers");
    }

    private static string Named(string mnemonic, int s) => s == 1 ? mnemonic + "s" : mnemonic;

    private static string Described(string action, int s) => action + (s == 1 ? ", and sets N and Z." : ".");

    private Value Unsigned(InstructionBuilder e) => e[rn].Resize(64) * e[rm].Resize(64);

    private Value Signed(InstructionBuilder e) => e[rn].SignExtend(64) * e[rm].SignExtend(64);

    private Value Pair(InstructionBuilder e) => Value.Concat(e[high], e[low]);

    private void Short(int s)
    {
        var mul = Named("mul", s);
        var summary = Described("Multiplies", s);
        Instruction(mul, $"{rd}, {rn}, {rm}", $"{Cond} 0000 000 {s:1} {rd} ---- {rm} 1001 {rn}", summary, e =>
            Finish(e, e[rn] * e[rm], s)).SuffixMayFollow("mul");
        Alias(mul, $"{rd}, {rn}", $"{Cond} 0000 000 {s:1} {rd} 0000 {rd} 1001 {rn}", summary).SuffixMayFollow("mul").TextOnly();
        RefuseConstant(mul);

        Instruction(Named("mla", s), $"{rd}, {rn}, {rm}, {ra}", $"{Cond} 0000 001 {s:1} {rd} {ra} {rm} 1001 {rn}",
            Described("Adds a product to a register", s), e => Finish(e, (e[rn] * e[rm]) + e[ra], s)).SuffixMayFollow("mla");
    }

    private void Long(string mnemonic, int opcode, int s, string action, Func<InstructionBuilder, Value> result) => Instruction(
        Named(mnemonic, s), $"{low}, {high}, {rn}, {rm}", $"{Cond} 0000 {opcode:3} {s:1} {high} {low} {rm} 1001 {rn}",
        Described(action, s), e => Finish(e, result(e), s)).SuffixMayFollow(mnemonic);

    private void Finish(InstructionBuilder e, Value result, int s)
    {
        if (result.Width == 32)
        {
            e[rd] = result;
        }
        else
        {
            e[low] = result.Resize(32);
            e[high] = result.Slice(32, 32);
        }

        if (s == 1)
        {
            e[Cpu.N] = result.IsNegative;
            e[Cpu.Z] = result.IsZero;
        }
    }

    private void Divide(string mnemonic, int u, string summary, Func<Value, Value, Value> quotient)
    {
        Instruction(mnemonic, $"{rd}, {rn}, {rm}", $"{Cond} 0111 00 {u:1} 1 {rd} 1111 {rm} 0001 {rn}", summary, e =>
            e[rd] = quotient(e[rn], e[rm]));
        Alias(mnemonic, $"{rd}, {rm}", $"{Cond} 0111 00 {u:1} 1 {rd} 1111 {rm} 0001 {rd}", summary).TextOnly();
        RefuseConstant(mnemonic);
    }

    private void RefuseConstant(string mnemonic)
    {
        var constant = new ImmediateOperand("value", 0, long.MinValue, long.MaxValue, "constant");
        var reason = $"{mnemonic} takes only registers; put the constant in one with mov or ldr = first";
        Refuse(mnemonic, $"{rd}, {rn}, {constant}", constant, reason);
        Refuse(mnemonic, $"{rd}, {constant}", constant, reason);
    }

    private void Halves(string which, int n, int m, string what)
    {
        Instruction("smul" + which, $"{rd}, {rn}, {rm}", $"{Cond} 0001 0110 {rd} ---- {rm} 1 {m:1} {n:1} 0 {rn}",
            $"Multiplies {what}, signed.", e => e[rd] = Product(e));
        Instruction("smla" + which, $"{rd}, {rn}, {rm}, {ra}", $"{Cond} 0001 0000 {rd} {ra} {rm} 1 {m:1} {n:1} 0 {rn}",
            $"Multiplies {what}, signed, and adds a register.", e =>
            {
                var product = Product(e);
                var sum = product + e[ra];
                e[Cpu.Saturated] |= ((product ^ sum) & (e[ra] ^ sum)).IsNegative;
                e[rd] = sum;
            });
        Instruction("smlal" + which, $"{low}, {high}, {rn}, {rm}", $"{Cond} 0001 0100 {high} {low} {rm} 1 {m:1} {n:1} 0 {rn}",
            $"Multiplies {what}, signed, and adds to 64 bits.", e => Finish(e, Product(e).SignExtend(64) + Pair(e), s: 0));

        Value Product(InstructionBuilder e) => e[rn].Slice(16 * n, 16).SignExtend(32) * e[rm].Slice(16 * m, 16).SignExtend(32);
    }
}
