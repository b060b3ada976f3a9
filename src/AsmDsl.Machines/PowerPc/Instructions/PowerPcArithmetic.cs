using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Addition, subtraction, multiplication, division and comparison.</summary>
internal sealed class PowerPcArithmetic(PowerPcMachine machine) : PowerPcTable(machine)
{
    private static readonly Value Zero = Value.Of(0, 32), MinusOne = Value.Of(uint.MaxValue, 32);

    private delegate Outcome Operation(InstructionBuilder e, Value a, Value b);

    public override void Add()
    {
        Binary("add", 266, "Adds.", (_, a, b) => Sum(a, b, Value.False) with { Carry = null });
        Binary("addc", 10, "Adds, and sets the carry.", (_, a, b) => Sum(a, b, Value.False));
        Binary("adde", 138, "Adds with the carry, and sets it.", (e, a, b) => Sum(a, b, e[Cpu.Ca]));
        Binary("subf", 40, "Subtracts ra from rb.", (_, a, b) => Difference(b, a) with { Carry = null });
        Binary("subfc", 8, "Subtracts ra from rb, and sets the carry unless that borrows.", (_, a, b) => Difference(b, a));
        Binary("subfe", 136, "Subtracts ra from rb, less one if the carry is clear, and sets the carry.", SubtractExtended);
        Binary("mullw", 235, "Multiplies, and keeps the low word.", (_, a, b) => Product(a, b));
        Binary("divw", 491, "Divides signed, rounding towards zero.", (_, a, b) => SignedQuotient(a, b));
        Binary("divwu", 459, "Divides unsigned.", (_, a, b) => new(a.DivideUnsigned(b | b.IsZero.Resize(32)), b.IsZero));

        Unary("neg", 104, "Negates.", (_, a, _) => Difference(Zero, a) with { Carry = null });
        Unary("addze", 202, "Adds the carry, and sets it.", (e, a, _) => Sum(a, Zero, e[Cpu.Ca]));
        Unary("addme", 234, "Adds the carry less one, and sets the carry.", (e, a, _) => Sum(a, MinusOne, e[Cpu.Ca]));
        Unary("subfze", 200, "Adds the carry to the complement of ra, and sets it.", (e, a, _) => Sum(~a, Zero, e[Cpu.Ca]));
        Unary("subfme", 232, "Adds the carry less one to the complement of ra, and sets the carry.", (e, a, _) =>
            Sum(~a, MinusOne, e[Cpu.Ca]));

        Pair("mulhw", $"{Rt}, {Ra}, {Rb}", rc => $"011111 {Rt} {Ra} {Rb} 0 {75:9} {rc:1}", "Multiplies signed, and keeps the high word.",
            e => (e[Ra].SignExtend(64) * e[Rb].SignExtend(64)).Slice(32, 32));
        Pair("mulhwu", $"{Rt}, {Ra}, {Rb}", rc => $"011111 {Rt} {Ra} {Rb} 0 {11:9} {rc:1}", "Multiplies unsigned, and keeps the high word.",
            e => (e[Ra].Resize(64) * e[Rb].Resize(64)).Slice(32, 32));

        Reversed("sub", 40, "Subtracts the last register from the one before it.");
        Reversed("subc", 8, "Subtracts the last register from the one before it, and sets the carry unless that borrows.");

        AddImmediates();

        Compare("cmp", "cmpw", Rb, $"011111 {Crf} - - {Ra} {Rb} {0:10} -", l => $"011111 {Crf} 0 {l} {Ra} {Rb} {0:10} 0",
            $"011111 000 0 0 {Ra} {Rb} {0:10} 0", isSigned: true);
        Compare("cmpl", "cmplw", Rb, $"011111 {Crf} - - {Ra} {Rb} {32:10} -", l => $"011111 {Crf} 0 {l} {Ra} {Rb} {32:10} 0",
            $"011111 000 0 0 {Ra} {Rb} {32:10} 0", isSigned: false);
        var signed = Operands.Signed;
        var unsigned = Operands.Unsigned;
        Compare("cmpi", "cmpwi", signed, $"{11:6} {Crf} - - {Ra} {signed}", l => $"{11:6} {Crf} 0 {l} {Ra} {signed}",
            $"{11:6} 000 0 0 {Ra} {signed}", isSigned: true);
        Compare("cmpli", "cmplwi", unsigned, $"{10:6} {Crf} - - {Ra} {unsigned}", l => $"{10:6} {Crf} 0 {l} {Ra} {unsigned}",
            $"{10:6} 000 0 0 {Ra} {unsigned}", isSigned: false);
    }

    private static Outcome Sum(Value a, Value b, Value carry)
    {
        var sum = a + b + carry.Resize(32);
        return new(sum, ((a ^ sum) & (b ^ sum)).IsNegative, sum.LessUnsigned(a) | (carry & sum.Is(a)));
    }

    private static Outcome Difference(Value a, Value b) => new(a - b, ((a ^ b) & (a ^ (a - b))).IsNegative, !a.LessUnsigned(b));

    private static Outcome Product(Value a, Value b) => new(a * b, (a.SignExtend(64) * b.SignExtend(64)).IsNot((a * b).SignExtend(64)));

    // The manuals leave the quotient undefined where it overflows. It is the dividend, as under qemu.
    private static Outcome SignedQuotient(Value a, Value b) =>
        new(a.DivideSigned(b | b.IsZero.Resize(32)), b.IsZero | (a.Is(0x80000000) & b.Is(-1)));

    /// <summary>Compilers turn the carry into 0 or -1 by taking any register from itself, which is no use of that register.</summary>
    private Outcome SubtractExtended(InstructionBuilder e, Value a, Value b) =>
        e.IndexOf(Ra) == e.IndexOf(Rb) ? new(e[Cpu.Ca].Resize(32) - 1, Value.False) : Sum(~a, b, e[Cpu.Ca]);

    private void AddImmediates()
    {
        var ra = Operands.Base;
        var value = Operands.Signed;
        var high = Operands.High;
        Set.Instruction("addi", $"{Rt}, {ra}, {value}", $"{14:6} {Rt} {ra} {value}", "Adds a constant.", e =>
            e[Rt] = ra.Read(e) + e[value]);
        Set.Instruction("addis", $"{Rt}, {ra}, {high}", $"{15:6} {Rt} {ra} {high}", "Adds a constant to the high half.", e =>
            e[Rt] = ra.Read(e) + (e[high] << 16));
        Set.Instruction("addic", $"{Rt}, {Ra}, {value}", $"{12:6} {Rt} {Ra} {value}", "Adds a constant, and sets the carry.", e =>
            e[Rt] = Keep(e, Sum(e[Ra], e[value], Value.False)));
        Dotted(Set.Instruction("addic.", $"{Rt}, {Ra}, {value}", $"{13:6} {Rt} {Ra} {value}",
            "Adds a constant, and sets the carry and cr0.", e => Record(e, e[Rt] = Keep(e, Sum(e[Ra], e[value], Value.False)))));
        Set.Instruction("subfic", $"{Rt}, {Ra}, {value}", $"{8:6} {Rt} {Ra} {value}", "Subtracts ra from a constant, and sets the carry.",
            e => e[Rt] = Keep(e, Difference(e[value], e[Ra])));
        Set.Instruction("mulli", $"{Rt}, {Ra}, {value}", $"{7:6} {Rt} {Ra} {value}", "Multiplies by a constant.", e =>
            e[Rt] = e[Ra] * e[value]);

        var less = new NegatedImmediate(value, Cpu) { Advice = value.Advice };
        var lessHigh = new NegatedImmediate(high, Cpu);
        var address = Operands.Address;
        Set.Alias("li", $"{Rt}, {value}", $"{14:6} {Rt} 00000 {value}", "Puts a signed 16-bit constant in a register.").Preferred();
        Set.Alias("lis", $"{Rt}, {high}", $"{15:6} {Rt} 00000 {high}", "Sets the high half of a register, and clears the low.").Preferred();
        Set.Alias("la", $"{Rt}, {address}", $"{14:6} {Rt} {address}", "Puts an address in a register.");
        Set.Alias("subi", $"{Rt}, {ra}, {less}", $"{14:6} {Rt} {ra} {less}", "Subtracts a constant.");
        Set.Alias("subis", $"{Rt}, {ra}, {lessHigh}", $"{15:6} {Rt} {ra} {lessHigh}", "Subtracts a constant from the high half.");
        Set.Alias("subic", $"{Rt}, {Ra}, {less}", $"{12:6} {Rt} {Ra} {less}", "Subtracts a constant, and sets the carry.");
        Dotted(Set.Alias("subic.", $"{Rt}, {Ra}, {less}", $"{13:6} {Rt} {Ra} {less}", "Subtracts a constant, and sets the carry and cr0."));
    }

    private void Binary(string mnemonic, int xo, string summary, Operation operation) =>
        WithOverflow(mnemonic, summary, (name, oe, text) =>
            Pair(name, $"{Rt}, {Ra}, {Rb}", rc => $"011111 {Rt} {Ra} {Rb} {oe:1} {xo:9} {rc:1}", text, e =>
                Keep(e, operation(e, e[Ra], e[Rb]), setsOverflow: oe == 1)));

    private void Unary(string mnemonic, int xo, string summary, Operation operation) =>
        WithOverflow(mnemonic, summary, (name, oe, text) =>
            Pair(name, $"{Rt}, {Ra}", rc => $"011111 {Rt} {Ra} 00000 {oe:1} {xo:9} {rc:1}", text, e =>
                Keep(e, operation(e, e[Ra], Zero), setsOverflow: oe == 1)));

    private void Reversed(string mnemonic, int xo, string summary) =>
        WithOverflow(mnemonic, summary, (name, oe, text) =>
            AliasPair(name, $"{Rt}, {Ra}, {Rb}", rc => $"011111 {Rt} {Rb} {Ra} {oe:1} {xo:9} {rc:1}", text));

    /// <summary>Adds an operation and its twin with an o, given the mnemonic, the OE bit and the summary of each.</summary>
    private static void WithOverflow(string mnemonic, string summary, Action<string, int, string> add)
    {
        add(mnemonic, 0, summary);
        add(mnemonic + "o", 1, summary + " Records any overflow in xer.");
    }

    /// <summary>Puts an outcome's flags in XER, and gives its result.</summary>
    private Value Keep(IrBuilder e, Outcome outcome, bool setsOverflow = false)
    {
        if (outcome.Carry is { } carry)
        {
            e[Cpu.Ca] = carry;
        }

        if (setsOverflow)
        {
            e[Cpu.Ov] = outcome.Overflow;
            e[Cpu.So] |= outcome.Overflow;
        }

        return outcome.Result;
    }

    /// <summary>Adds a compare of words, with and without its field, and the basic mnemonic, with and without its L.</summary>
    private void Compare(string basic, string mnemonic, Operand b, Pattern bits, Func<Operand, Pattern> withL, Pattern inCr0, bool isSigned)
    {
        var summary = $"Compares as {(isSigned ? "signed" : "unsigned")} numbers, and sets ";
        var l = new WidthBit(Cpu);
        Set.Alias(mnemonic, $"{Ra}, {b}", inCr0, summary + "cr0.").Preferred();
        Set.Instruction(mnemonic, $"{Crf}, {Ra}, {b}", bits, summary + "a field of cr.", e =>
            Cpu.Compare(e, e.IndexOf(Crf), e[Ra], b is ValueOperand constant ? e[constant] : e[Rb], isSigned));
        Set.Alias(basic, $"{Crf}, {Ra}, {b}", bits, summary + "a field of cr.").TextOnly();
        Set.Alias(basic, $"{Crf}, {l}, {Ra}, {b}", withL(l), summary + "a field of cr.").TextOnly();
    }

    /// <summary>A result, whether it overflowed, and the carry if the operation sets that.</summary>
    private readonly record struct Outcome(Value Result, Value Overflow, Value? Carry = null);
}
