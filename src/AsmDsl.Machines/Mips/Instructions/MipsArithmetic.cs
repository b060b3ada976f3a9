using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Integer arithmetic, logic and shifts, each with the forms that take any constant.</summary>
internal sealed class MipsArithmetic(MipsCard card) : MipsTable(card)
{
    private delegate Value Operation(IrBuilder e, Value a, Value b);

    public override void Add()
    {
        Compute("add", 0x20, "addi", 0x08, Card.Signed, "Adds, and faults on signed overflow.", (e, a, b) =>
            Checked(e, a + b, sum => (a ^ sum) & (b ^ sum)));
        Compute("addu", 0x21, "addiu", 0x09, Card.Signed, "Adds, and wraps on overflow.", (_, a, b) => a + b);
        Subtract("", 0x22, "Subtracts, and faults on signed overflow.", (e, a, b) =>
            Checked(e, a - b, rest => (a ^ b) & (a ^ rest)));
        Subtract("u", 0x23, "Subtracts, and wraps on overflow.", (_, a, b) => a - b);
        Compute("and", 0x24, "andi", 0x0C, Card.Unsigned, "Takes the bitwise and.", (_, a, b) => a & b);
        Compute("or", 0x25, "ori", 0x0D, Card.Unsigned, "Takes the bitwise or.", (_, a, b) => a | b);
        Compute("xor", 0x26, "xori", 0x0E, Card.Unsigned, "Takes the bitwise exclusive or.", (_, a, b) => a ^ b);
        Compute("slt", 0x2A, "slti", 0x0A, Card.Signed, "Gives 1 if the first is less, signed, and otherwise 0.", (_, a, b) =>
            a.LessSigned(b).Resize(32));
        Compute("sltu", 0x2B, "sltiu", 0x0B, Card.Signed, "Gives 1 if the first is less, unsigned, and otherwise 0.", (_, a, b) =>
            a.LessUnsigned(b).Resize(32));
        OnRegisters("nor", 0x27, "Takes the bitwise or, and flips every bit.", (_, a, b) => ~(a | b));
        WithConstant("nor", "Takes the bitwise or, and flips every bit.", (emit, rd, rs, value) =>
            emit.Add("nor", rd, rs, emit.InRegister(value)));

        Shift("sll", 0x00, "Shifts left.", (value, count) => value << count);
        Shift("srl", 0x02, "Shifts right, bringing in zeros.", (value, count) => value >>> count);
        Shift("sra", 0x03, "Shifts right, keeping the sign.", (value, count) => value >> count);
        AddMoves();
        AddProducts();
    }

    private static Value Checked(IrBuilder e, Value result, Func<Value, Value> wrongSign)
    {
        e.FaultIf(wrongSign(result).IsNegative, MipsFaults.Overflow);
        return result;
    }

    private void OnRegisters(string mnemonic, int function, string summary, Operation result) =>
        Real(mnemonic, $"{Rd}, {Rs}, {Rt}", $"000000 {Rs} {Rt} {Rd} 00000 {function:6}", summary, e => e[Rd] = result(e, e[Rs], e[Rt]));

    private void Compute(string mnemonic, int function, string immediate, int opcode, ValueOperand field, string summary, Operation result)
    {
        OnRegisters(mnemonic, function, summary, result);
        WithConstant(mnemonic, summary, (emit, rd, rs, value) => emit.ComputeWithConstant(mnemonic, immediate, rd, rs, value));
        WithConstant(immediate, summary, (emit, rd, rs, value) => emit.Compute(mnemonic, immediate, rd, rs, value));
        Real(immediate, $"{Rd}, {Rs}, {field}", $"{opcode:6} {Rs} {Rd} {field}", summary, e =>
            e[Rd] = result(e, e[Rs], e[field])).TextOnly();
    }

    private void Subtract(string suffix, int function, string summary, Operation result)
    {
        OnRegisters("sub" + suffix, function, summary, result);
        WithConstant("sub" + suffix, summary, Expand);
        WithConstant("subi" + suffix, summary, Expand);

        void Expand(Emitter emit, Argument rd, Argument rs, Argument value) => emit.Subtract(suffix, rd, rs, value);
    }

    private void Shift(string mnemonic, int function, string summary, Func<Value, Value, Value> shift)
    {
        var count = ValueOperand.Unsigned("count", 5, "shift count");
        Real(mnemonic, $"{Rd}, {Rs}, {count}", $"000000 00000 {Rs} {Rd} {count} {function:6}", summary, e =>
            e[Rd] = shift(e[Rs], e[count]));
        Real(mnemonic + "v", $"{Rd}, {Rs}, {Rt}", $"000000 {Rt} {Rs} {Rd} 00000 {function + 4:6}",
            summary + " The count is the low five bits of a register.", e => e[Rd] = shift(e[Rs], e[Rt] & 31));
        Set.Alias(mnemonic, $"{Rd}, {Rs}, {Rt}", $"000000 {Rt} {Rs} {Rd} 00000 {function + 4:6}", summary).TextOnly();
        Set.Alias(mnemonic + "v", $"{Rd}, {Rs}, {count}", $"000000 00000 {Rs} {Rd} {count} {function:6}", summary).TextOnly();
        Set.Alias(mnemonic + "v", $"{Rd}, {count}", $"000000 00000 {Rd} {Rd} {count} {function:6}", summary).TextOnly();
    }

    private void AddMoves()
    {
        var half = Card.Unsigned;
        Real("lui", $"{Rd}, {half}", $"001111 00000 {Rd} {half}", "Loads the high half of a register, and clears the low.", e =>
            e[Rd] = e[half] << 16);
        Real("movz", $"{Rd}, {Rs}, {Rt}", $"000000 {Rs} {Rt} {Rd} 00000 001010", "Copies the first source if the second is zero.", e =>
            e.If(e[Rt].IsZero, () => e[Rd] = e[Rs]));
        Real("movn", $"{Rd}, {Rs}, {Rt}", $"000000 {Rs} {Rt} {Rd} 00000 001011", "Copies the first source unless the second is zero.", e =>
            e.If(!e[Rt].IsZero, () => e[Rd] = e[Rs]));
        Count("clz", 0x20, "Counts the leading zeros.", Idioms.LeadingZeros);
        Count("clo", 0x21, "Counts the leading ones.", word => Idioms.LeadingZeros(~word));

        Set.Alias("nop", "", "000000 00000 00000 00000 00000 000000", "Does nothing.").Preferred();
        Set.Alias("ssnop", "", "000000 00000 00000 00000 00001 000000", "Does nothing.").TextOnly();
        Set.Alias("move", $"{Rd}, {Rs}", $"000000 00000 {Rs} {Rd} 00000 100001", "Copies a register.").Preferred();
        Set.Alias("neg", $"{Rd}, {Rs}", $"000000 00000 {Rs} {Rd} 00000 100010", "Negates, and faults on overflow.").Preferred();
        Set.Alias("negu", $"{Rd}, {Rs}", $"000000 00000 {Rs} {Rd} 00000 100011", "Negates, and wraps on overflow.").Preferred();
        Set.Alias("not", $"{Rd}, {Rs}", $"000000 {Rs} 00000 {Rd} 00000 100111", "Flips every bit.").Preferred();
        Pseudo("li", $"{Rd}, {Word}", "Loads any 32-bit value, in one word or two.", (emit, a) => emit.Load(a[0], a[1]));
    }

    /// <summary>The architecture wants the destination in two fields. MARS leaves the first of them zero.</summary>
    private void Count(string mnemonic, int function, string summary, Func<Value, Value> count)
    {
        if (Card.IsMars)
        {
            Real(mnemonic, $"{Rd}, {Rs}", $"011100 {Rs} ----- {Rd} 00000 {function:6}", summary, e => e[Rd] = count(e[Rs]));
        }
        else
        {
            Real(mnemonic, $"{Rd}, {Rs}", $"011100 {Rs} {Rd} {Rd} 00000 {function:6}", summary, e => e[Rd] = count(e[Rs]));
        }
    }

    private void AddProducts()
    {
        foreach (var (register, function) in new[] { (Cpu.Hi, 0x10), (Cpu.Lo, 0x12) })
        {
            Real("mf" + register.Name, $"{Rd}", $"000000 00000 00000 {Rd} 00000 {function:6}", $"Copies from {register.Name}.", e =>
                e[Rd] = e[register]);
            Real("mt" + register.Name, $"{Rs}", $"000000 {Rs} 00000 00000 00000 {function + 1:6}", $"Copies to {register.Name}.", e =>
                e[register] = e[Rs]);
        }

        foreach (var (suffix, bit, how) in new[] { ("", 0, "signed"), ("u", 1, "unsigned") })
        {
            var isSigned = bit == 0;
            Wide("mult", 0x00, 0x18, "Multiplies into hi and lo", e => SetPair(e, Product(e, isSigned)));
            Wide("madd", 0x1C, 0x00, "Adds a product to hi and lo", e =>
                SetPair(e, Value.Concat(e[Cpu.Hi], e[Cpu.Lo]) + Product(e, isSigned)));
            Wide("msub", 0x1C, 0x04, "Subtracts a product from hi and lo", e =>
                SetPair(e, Value.Concat(e[Cpu.Hi], e[Cpu.Lo]) - Product(e, isSigned)));
            Wide("div", 0x00, 0x1A, "Divides, with the quotient in lo and the remainder in hi", e => Divide(e, isSigned));

            void Wide(string mnemonic, int opcode, int function, string summary, Action<InstructionBuilder> meaning) =>
                Real(mnemonic + suffix, $"{Rs}, {Rt}", $"{opcode:6} {Rs} {Rt} 00000 00000 {function + bit:6}",
                    $"{summary}, {how}.", meaning);
        }

        // The architecture leaves hi and lo unpredictable, but programs count on what SPIM and MARS put there.
        Real("mul", $"{Rd}, {Rs}, {Rt}", $"011100 {Rs} {Rt} {Rd} 00000 000010", "Multiplies, and keeps the low word.", e =>
        {
            SetPair(e, Product(e, isSigned: true));
            e[Rd] = e[Cpu.Lo];
        });
        Pseudo("mul", $"{Rd}, {Rs}, {Word}", "Multiplies, and keeps the low word.", (emit, a) =>
            emit.Add("mul", a[0], a[1], emit.InRegister(a[2])));
    }

    private Value Product(InstructionBuilder e, bool isSigned) =>
        isSigned ? e[Rs].SignExtend(64) * e[Rt].SignExtend(64) : e[Rs].Resize(64) * e[Rt].Resize(64);

    private void SetPair(IrBuilder e, Value both)
    {
        e[Cpu.Hi] = both.Slice(32, 32);
        e[Cpu.Lo] = both.Resize(32);
    }

    /// <summary>A division that has no result changes nothing. In MARS, one that overflows wraps.</summary>
    private void Divide(InstructionBuilder e, bool isSigned)
    {
        var a = e[Rs];
        var b = e[Rt];
        var quotient = isSigned ? a.DivideSigned(b) : a.DivideUnsigned(b);
        var overflows = isSigned && !Card.IsMars ? a.Is(int.MinValue) & b.Is(-1) : Value.False;
        e.If(!(b.IsZero | overflows), () =>
        {
            e[Cpu.Hi] = a - (quotient * b);
            e[Cpu.Lo] = quotient;
        });
    }
}
