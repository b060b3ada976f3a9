using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>Arithmetic, logic, comparisons, moves and shifts.</summary>
internal sealed class ArmDataProcessing(ArmMachine machine, ArmOperands operands) : ArmTable(machine, operands)
{
    private const int Move = 0b1101;

    private readonly RegisterOperand rd = operands.Rd, rn = operands.Rn;
    private readonly ModeOperand source = operands.Source;

    // By the opcode and the S bit.
    private readonly Form[] forms = new Form[32];

    private Form? moveWide;

    /// <summary>Gives the result of an operation, and for arithmetic the C and V that it would set.</summary>
    private delegate (Value Result, Value? C, Value? V) Operation(IrBuilder e, Value a, Value b);

    public override void Add()
    {
        Binary("and", 0b0000, "Takes the bitwise and", (_, a, b) => Logical(a & b));
        Binary("eor", 0b0001, "Takes the bitwise exclusive or", (_, a, b) => Logical(a ^ b));
        Binary("sub", 0b0010, "Subtracts the operand from a register", (_, a, b) => Difference(a, b));
        Binary("rsb", 0b0011, "Subtracts a register from the operand", (_, a, b) => Difference(b, a));
        Binary("add", 0b0100, "Adds", (_, a, b) => Sum(a, b));
        Binary("adc", 0b0101, "Adds, with the carry", (e, a, b) => Sum(a, b, e[Cpu.C]));
        Binary("sbc", 0b0110, "Subtracts the operand, and one more if the carry is clear", (e, a, b) => Sum(a, ~b, e[Cpu.C]));
        Binary("rsc", 0b0111, "Subtracts from the operand, and one more if the carry is clear", (e, a, b) => Sum(b, ~a, e[Cpu.C]));
        Test("tst", 0b1000, "Sets the flags from the bits that both operands have.", (_, a, b) => Logical(a & b));
        Test("teq", 0b1001, "Sets the flags from the bits in which the operands differ.", (_, a, b) => Logical(a ^ b));
        Test("cmp", 0b1010, "Sets the flags from the first operand less the second.", (_, a, b) => Difference(a, b));
        Test("cmn", 0b1011, "Sets the flags from the sum of the operands.", (_, a, b) => Sum(a, b));
        Binary("orr", 0b1100, "Takes the bitwise or", (_, a, b) => Logical(a | b));
        Unary("mov", 0b1101, "Copies a constant or a register", (_, _, b) => Logical(b));
        Binary("bic", 0b1110, "Clears the bits that the operand has set", (_, a, b) => Logical(a & ~b));
        Unary("mvn", 0b1111, "Copies a constant or a register with every bit flipped", (_, _, b) => Logical(~b));

        Swap(0b0100, 0b0010, value => -value);
        Swap(0b1010, 0b1011, value => -value);
        Swap(0b0101, 0b0110, value => ~value);
        Swap(0b0000, 0b1110, value => ~value);
        Swap(0b1101, 0b1111, value => ~value);

        AddHalves();
        AddShifts();
        AddSpellings();
    }

    /// <summary>The mov or mvn that gives a register a constant in the place of a statement, if there is one.</summary>
    public Statement? MoveOf(in Statement statement, in Argument register, in Argument constant)
    {
        if (constant.Number is not { } value || !RotatedOperand.IsWord(value))
        {
            return null;
        }

        var fits = (RotatedOperand.FieldFor(value) ?? RotatedOperand.FieldFor((uint)~value)) is not null;
        return fits ? Become(forms[Move * 2], statement, register, AsSource(constant)) : null;
    }

    private static (Value, Value?, Value?) Logical(Value result) => (result, default(Value?), default(Value?));

    // C and V are written so that the conditions are plainly comparisons of the operands.
    private static (Value, Value?, Value?) Difference(Value a, Value b)
    {
        var difference = a - b;
        return (difference, !a.LessUnsigned(b), difference.IsNegative ^ a.LessSigned(b));
    }

    private static (Value, Value?, Value?) Sum(Value a, Value b)
    {
        // This is how a comparison with a negative constant is encoded.
        var canNegate = b.IsConstant && (b.Constant & int.MaxValue) != 0;
        return canNegate ? (a + b, Difference(a, -b).Item2, Difference(a, -b).Item3) : Sum(a, b, Value.False);
    }

    private static (Value, Value?, Value?) Sum(Value a, Value b, Value carry)
    {
        var sum = a + b + carry.Resize(32);
        return (sum, carry.Select(!a.LessUnsigned(sum), sum.LessUnsigned(a)), ((a ^ sum) & (b ^ sum)).IsNegative);
    }

    /// <summary>Adds an entry, and its twin that sets the flags.</summary>
    private static void Pair(string mnemonic, string action, Func<string, int, string, Form> add)
    {
        add(mnemonic, 0, action + ".");
        add(mnemonic + "s", 1, action + ", and sets the flags.").SuffixMayFollow(mnemonic);
    }

    private void Binary(string mnemonic, int opcode, string action, Operation operation)
    {
        Pair(mnemonic, action, (name, s, summary) => forms[(opcode * 2) + s] = Instruction(
            name, $"{rd}, {rn}, {source}", $"{Cond} 00 {source:12} {opcode:4} {s:1} {rn} {rd} {source:11-0}", summary, e =>
                Finish(e, operation(e, Read(e, rn), e[source]), setsFlags: s == 1, isReturn: false)));
        Pair(mnemonic, action, (name, s, summary) => Alias(
            name, $"{rd}, {source}", $"{Cond} 00 {source:12} {opcode:4} {s:1} {rd} {rd} {source:11-0}", summary).TextOnly());
    }

    private void Unary(string mnemonic, int opcode, string action, Operation operation) =>
        Pair(mnemonic, action, (name, s, summary) => forms[(opcode * 2) + s] = Instruction(
            name, $"{rd}, {source}", $"{Cond} 00 {source:12} {opcode:4} {s:1} ---- {rd} {source:11-0}", summary, e =>
                Finish(e, operation(e, default, e[source]), setsFlags: s == 1, isReturn: e.BitsOf(source) == ArmCpu.LrNumber)));

    private void Test(string mnemonic, int opcode, string summary, Operation operation) => forms[(opcode * 2) + 1] = Instruction(
        mnemonic, $"{rn}, {source}", $"{Cond} 00 {source:12} {opcode:4} 1 {rn} ---- {source:11-0}", summary, e =>
            SetFlags(e, operation(e, Read(e, rn), e[source])));

    private void Finish(InstructionBuilder e, (Value Result, Value? C, Value? V) outcome, bool setsFlags, bool isReturn)
    {
        if (e.IndexOf(rd) != ArmCpu.PcNumber)
        {
            if (setsFlags)
            {
                SetFlags(e, outcome);
            }

            e[rd] = outcome.Result;
        }
        else if (setsFlags)
        {
            // This would return from an exception.
            e.Fault(ArmFaults.Privileged);
        }
        else
        {
            RequireArmTarget(e, outcome.Result);
            Jump(e, outcome.Result, isReturn);
        }
    }

    private void SetFlags(InstructionBuilder e, (Value Result, Value? C, Value? V) outcome)
    {
        if ((outcome.C ?? Operands.ShifterCarry(e)) is { } carry)
        {
            e[Cpu.C] = carry;
        }

        if (outcome.V is { } overflow)
        {
            e[Cpu.V] = overflow;
        }

        e[Cpu.N] = outcome.Result.IsNegative;
        e[Cpu.Z] = outcome.Result.IsZero;
    }

    /// <summary>Lets each of two operations stand in for the other when a constant fits only after a change.</summary>
    private void Swap(int one, int other, Func<long, long> change)
    {
        for (var s = 0; s < 2; s++)
        {
            if (forms[(one * 2) + s] is { } first && forms[(other * 2) + s] is { } second)
            {
                Array.ForEach([.. Set.Find(first.Mnemonic)!], form => form.Substituting(SwapTo(second, change)));
                Array.ForEach([.. Set.Find(second.Mnemonic)!], form => form.Substituting(SwapTo(first, change)));
            }
        }
    }

    private Substitution SwapTo(Form other, Func<long, long> change) => (statement, evaluator) =>
    {
        if (statement[source].Payload is not ModeUse { Parts: [var constant] } use || use.Mode != Operands.ConstantMode)
        {
            return null;
        }

        var number = evaluator.Evaluate(constant.Value, constant.Span);
        if (number is not { } value || !RotatedOperand.IsWord(value) || RotatedOperand.FieldFor(value) is not null)
        {
            return null;
        }

        var changed = (uint)change(value);
        if (RotatedOperand.FieldFor(changed) is not null)
        {
            // A form with two operands uses its destination as its source too.
            var given = statement.Arguments;
            var operand = AsSource(Number(changed, constant));
            return other.Holes.Length == 4
                ? Become(other, statement, given[1], given[given.Length - 2], operand)
                : Become(other, statement, given[1], operand);
        }

        var isWideMove = statement.Form == forms[Move * 2] && value is >= 0 and <= ushort.MaxValue;
        return isWideMove ? Become(moveWide!, statement, statement[rd], constant) : null;
    };

    private Argument AsSource(in Argument constant) => constant with { Payload = new ModeUse(Operands.ConstantMode, [constant]) };

    private void AddHalves()
    {
        var to = Plain("rd", "the destination register");
        var half = ImmediateOperand.Of("value", 16, "16-bit constant");
        moveWide = Instruction("movw", $"{to}, {half}", $"{Cond} 0011 0000 {half:15-12} {to} {half:11-0}",
            "Sets a register to a 16-bit constant.", e => e[to] = e[half]);
        Instruction("movt", $"{to}, {half}", $"{Cond} 0011 0100 {half:15-12} {to} {half:11-0}",
            "Sets the top half of a register, and keeps the bottom.", e => e[to] = (e[to] & ushort.MaxValue) | (e[half] << 16));
    }

    private void AddShifts()
    {
        var rm = new RegisterOperand("rm", 4, Cpu.Integer, "the register to shift");
        var rs = Operands.Rs;
        foreach (var shift in ArmShift.All)
        {
            var count = new ShiftCountOperand(shift);
            Mode[] counts = [Operands.Register(rs, $"{rs} 0 {shift.Code:2} 1"), ArmOperands.Constant(count, $"{count} 0")];
            var by = new ModeOperand("count", 8, ArmOperands.Table(counts), "a constant, or a register whose low byte is the count");
            var action = $"Copies a register {shift.Done}";
            Pair(shift.Name, action, (name, s, summary) =>
                Alias(name, $"{rd}, {rm}, {by}", $"{Cond} 000 1101 {s:1} 0000 {rd} {by} {rm}", summary).Preferred());
            Pair(shift.Name, action, (name, s, summary) =>
                Alias(name, $"{rd}, {by}", $"{Cond} 000 1101 {s:1} 0000 {rd} {by} {rd}", summary).TextOnly());
        }

        Pair("rrx", "Copies a register rotated right by one through the carry", (name, s, summary) =>
            Alias(name, $"{rd}, {rm}", $"{Cond} 000 1101 {s:1} 0000 {rd} 00000110 {rm}", summary).Preferred());
    }

    private void AddSpellings()
    {
        Pair("neg", "Copies the negation of a register", (name, s, summary) =>
            Alias(name, $"{rd}, {rn}", $"{Cond} 001 0011 {s:1} {rn} {rd} 000000000000", summary));
        Alias("cpy", $"{rd}, {rn}", $"{Cond} 000 1101 0 0000 {rd} 00000000 {rn}", "Copies a register.").TextOnly();

        var near = new AdrOperand(Machine);
        Alias("adr", $"{rd}, {near}", $"{Cond} 0010 {near:13-12} 00 1111 {rd} {near:11-0}",
            "Puts the address of a near label in a register.")
            .Preferred();
        var far = new LongAdrOperand(Machine);
        const string Long = "Puts the address of a label in a register, in two instructions. If one is enough, the other is mov r0, r0.";
        Pattern both = $"{Cond} 0010 {far:25-24} 00 1111 {rd} {far:23-12}  {Cond} 0010 {far:25-24} 00 {rd} {rd} {far:11-0}";
        Alias("adrl", $"{rd}, {near}", $"{Cond} 0010 {near:13-12} 00 1111 {rd} {near:11-0}  {0xE1A00000:32}", Long)
            .OrElse(new Form(FormKind.Alias, "adrl", $"{Cond}{rd}, {far}", both, Long));

        foreach (var test in (string[])["tst", "teq", "cmp", "cmn"])
        {
            Set.Synonym(test + "s", test, textOnly: true);
        }
    }
}
