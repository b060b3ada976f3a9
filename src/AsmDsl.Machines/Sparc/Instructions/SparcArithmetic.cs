using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>Arithmetic, logic and shifts.</summary>
internal sealed class SparcArithmetic(SparcMachine machine, SparcOperands operands) : SparcTable(machine, operands)
{
    private const int SetsCodes = 0b010000;

    /// <summary>Gives the result of an operation, and the V and C that it would set.</summary>
    private delegate (Value Result, Value V, Value C) Operation(IrBuilder e, Value a, Value b);

    public override void Add()
    {
        Pair("add", 0b000000, "Adds", commutes: true, (_, a, b) => Sum(a, b, Value.False));
        Pair("addx", 0b001000, "Adds, with the carry", commutes: true, (e, a, b) => Sum(a, b, e[Cpu.C]));
        Pair("sub", 0b000100, "Subtracts the second operand from the first", commutes: false, (_, a, b) => Difference(a, b));
        Pair("subx", 0b001100, "Subtracts the second operand and the carry from the first", commutes: false, (e, a, b) =>
            Difference(a, b, e[Cpu.C]));
        Pair("and", 0b000001, "Takes the bitwise and", commutes: true, (_, a, b) => Plain(a & b));
        Pair("andn", 0b000101, "Clears the bits that the second operand has set", commutes: false, (_, a, b) => Plain(a & ~b));
        Pair("or", 0b000010, "Takes the bitwise or", commutes: true, (_, a, b) => Plain(a | b));
        Pair("orn", 0b000110, "Sets the bits that the second operand has clear", commutes: false, (_, a, b) => Plain(a | ~b));
        Pair("xor", 0b000011, "Takes the bitwise exclusive or", commutes: true, (_, a, b) => Plain(a ^ b));
        Pair("xnor", 0b000111, "Takes the complement of the exclusive or", commutes: true, (_, a, b) => Plain(a ^ ~b));
        Pair("umul", 0b001010, "Multiplies unsigned, with the high word in %y", commutes: true, (e, a, b) =>
            Product(e, a.Resize(64) * b.Resize(64)));
        Pair("smul", 0b001011, "Multiplies signed, with the high word in %y", commutes: true, (e, a, b) =>
            Product(e, a.SignExtend(64) * b.SignExtend(64)));
        Pair("udiv", 0b001110, "Divides %y and the first operand, as one unsigned number, by the second", commutes: false,
            UnsignedQuotient);
        Pair("sdiv", 0b001111, "Divides %y and the first operand, as one signed number, by the second", commutes: false, SignedQuotient);

        SettingCodes("taddcc", 0b100000, "Adds, and sets V also if a tag (the low two bits) is not zero.", commutes: true, (_, a, b) =>
            Tagged(Sum(a, b, Value.False), a, b));
        SettingCodes("tsubcc", 0b100001, "Subtracts, and sets V also if a tag (the low two bits) is not zero.", commutes: false,
            (_, a, b) => Tagged(Difference(a, b), a, b));
        SettingCodes("taddcctv", 0b100010, "Adds, and traps on overflow or a tag that is not zero.", commutes: true, (e, a, b) =>
            Trapping(e, Tagged(Sum(a, b, Value.False), a, b)));
        SettingCodes("tsubcctv", 0b100011, "Subtracts, and traps on overflow or a tag that is not zero.", commutes: false, (e, a, b) =>
            Trapping(e, Tagged(Difference(a, b), a, b)));
        SettingCodes("mulscc", 0b100100, "Takes one step of a multiplication whose multiplier is in %y.", commutes: false, MultiplyStep);

        Shift("sll", 0b100101, "Shifts left.", (value, count) => value << count);
        Shift("srl", 0b100110, "Shifts right, bringing in zeros.", (value, count) => value >>> count);
        Shift("sra", 0b100111, "Shifts right, keeping the sign.", (value, count) => value >> count);

        var high = Operands.Const22;
        Set.Instruction("sethi", $"{high}, {Rd}", $"00 {Rd} 100 {high}", "Sets the high 22 bits of a register and clears the rest.", e =>
            e[Rd] = e[high] << 10);
    }

    private static (Value, Value, Value) Plain(Value result) => (result, Value.False, Value.False);

    private static (Value Result, Value V, Value C) Sum(Value a, Value b, Value carry)
    {
        var sum = a + b + carry.Resize(32);
        return (sum, ((a ^ sum) & (b ^ sum)).IsNegative, carry.Select(!a.LessUnsigned(sum), sum.LessUnsigned(a)));
    }

    // V is written so that N xor V, which the signed branches test, is plainly a signed comparison.
    private static (Value Result, Value V, Value C) Difference(Value a, Value b)
    {
        var difference = a - b;
        return (difference, difference.IsNegative ^ a.LessSigned(b), a.LessUnsigned(b));
    }

    private static (Value, Value, Value) Difference(Value a, Value b, Value borrow)
    {
        var difference = a - b - borrow.Resize(32);
        return (difference, ((a ^ b) & (a ^ difference)).IsNegative, a.LessUnsigned(b) | (borrow & a.Is(b)));
    }

    private static (Value Result, Value V, Value C) Tagged((Value Result, Value V, Value C) plain, Value a, Value b) =>
        plain with { V = plain.V | ((a | b) & 3).IsNot(0) };

    private static (Value, Value, Value) Trapping(IrBuilder e, (Value Result, Value V, Value C) tagged)
    {
        e.FaultIf(tagged.V, SparcFaults.TagOverflow);
        return tagged;
    }

    private (Value, Value, Value) Product(IrBuilder e, Value product)
    {
        e[Cpu.Y] = product.Slice(32, 32);
        return Plain(product.Resize(32));
    }

    private (Value, Value, Value) UnsignedQuotient(IrBuilder e, Value a, Value b)
    {
        e.FaultIf(b.IsZero, SparcFaults.DivideByZero);
        var quotient = Value.Concat(e[Cpu.Y], a).DivideUnsigned(b.Resize(64));
        var overflows = (quotient >>> 32).IsNot(0);
        return (overflows.Select(uint.MaxValue, quotient.Resize(32)), overflows, Value.False);
    }

    private (Value, Value, Value) SignedQuotient(IrBuilder e, Value a, Value b)
    {
        e.FaultIf(b.IsZero, SparcFaults.DivideByZero);
        var dividend = Value.Concat(e[Cpu.Y], a);
        var quotient = dividend.DivideSigned(b.SignExtend(64));
        var overflows = quotient.Resize(32).SignExtend(64).IsNot(quotient);
        var limit = (dividend.IsNegative ^ b.IsNegative).Select(Value.Of(0x80000000, 32), int.MaxValue);
        return (overflows.Select(limit, quotient.Resize(32)), overflows, Value.False);
    }

    private (Value, Value, Value) MultiplyStep(IrBuilder e, Value a, Value b)
    {
        var multiplier = e[Cpu.Y];
        e[Cpu.Y] = Value.Concat(a[0], multiplier.Slice(1, 31));
        return Sum(Value.Concat(e[Cpu.N] ^ e[Cpu.V], a.Slice(1, 31)), multiplier[0].Select(b, 0), Value.False);
    }

    /// <summary>Adds an operation and its twin that sets the condition codes.</summary>
    private void Pair(string mnemonic, int op3, string action, bool commutes, Operation operation)
    {
        One(mnemonic, op3, action + ".", commutes, setsCodes: false, operation);
        SettingCodes(mnemonic + "cc", op3 | SetsCodes, action + ", and sets the condition codes.", commutes, operation);
    }

    private void SettingCodes(string mnemonic, int op3, string summary, bool commutes, Operation operation) =>
        One(mnemonic, op3, summary, commutes, setsCodes: true, operation);

    private void One(string mnemonic, int op3, string summary, bool commutes, bool setsCodes, Operation operation)
    {
        Set.Instruction(mnemonic, $"{Rs1}, {Source}, {Rd}", $"10 {Rd} {op3:6} {Rs1} {Source}", summary, e =>
        {
            var (result, overflow, carry) = operation(e, e[Rs1], e[Source]);
            e[Rd] = result;
            if (setsCodes)
            {
                e[Cpu.N] = result.IsNegative;
                e[Cpu.Z] = result.IsZero;
                e[Cpu.V] = overflow;
                e[Cpu.C] = carry;
            }
        });

        if (commutes)
        {
            Set.Alias(mnemonic, $"{Operands.Simm13}, {Rs1}, {Rd}", $"10 {Rd} {op3:6} {Rs1} 1 {Operands.Simm13}", summary).TextOnly();
        }
    }

    private void Shift(string mnemonic, int op3, string summary, Func<Value, Value, Value> shift)
    {
        var count = Operands.Count;
        Set.Instruction(mnemonic, $"{Rs1}, {count}, {Rd}", $"10 {Rd} {op3:6} {Rs1} {count}", summary, e =>
            e[Rd] = shift(e[Rs1], e[count] & 31));
    }
}
