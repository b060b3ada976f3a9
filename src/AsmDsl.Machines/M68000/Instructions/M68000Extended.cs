using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Arithmetic that takes X in, in binary and in packed decimal. It only clears Z, so Z speaks for a whole long number.</summary>
internal sealed class M68000Extended(M68000Machine machine) : M68000Table(machine)
{
    private delegate (Value Result, Value Carry, Value Overflow) Operation(Value destination, Value source, Value extend);

    public override void Add()
    {
        foreach (var size in Size.All)
        {
            var cycles = size.IsLong ? 8 : 4;
            AddBinary("ADDX" + size.Suffix, "1101", size, cycles, $"Adds the source and X to the destination {size.Noun}.", Sum);
            AddBinary("SUBX" + size.Suffix, "1001", size, cycles, $"Subtracts the source and X from the destination {size.Noun}.",
                Difference);
            AddNegation("NEGX" + size.Suffix, "0000", size, size.IsLong ? 6 : 4, $"Subtracts a {size.Noun} and X from zero.", Difference);
        }

        AddBinary("ABCD", "1100", Size.Byte, 6, "Adds two decimal digits and X to the destination.", DecimalSum);
        AddBinary("SBCD", "1000", Size.Byte, 6, "Subtracts two decimal digits and X from the destination.", DecimalDifference);
        AddNegation("NBCD", "1000", Size.Byte, 6, "Subtracts two decimal digits and X from zero.", DecimalDifference);
        WordByDefault("ADDX", "SUBX", "NEGX");
        MaySay(Size.Byte, "ABCD", "SBCD", "NBCD");
    }

    private static (Value, Value, Value) Sum(Value a, Value b, Value extend)
    {
        var sum = a + b + extend.Resize(a.Width);
        return (sum, ((a & b) | ((a | b) & ~sum)).IsNegative, ((a ^ sum) & (b ^ sum)).IsNegative);
    }

    private static (Value, Value, Value) Difference(Value a, Value b, Value extend)
    {
        var result = a - b - extend.Resize(a.Width);
        return (result, ((~a & b) | ((~a | b) & result)).IsNegative, ((a ^ b) & (a ^ result)).IsNegative);
    }

    // The chip adds in binary and then corrects each digit. V says whether the correction overflowed.
    private static (Value, Value, Value) DecimalSum(Value a, Value b, Value extend)
    {
        var binary = a.Resize(16) + b.Resize(16) + extend.Resize(16);
        var carry = !binary.LessUnsigned(0x9A);
        var lowDigitCarries = !((a & 15) + (b & 15) + extend.Resize(8)).LessUnsigned(10);
        var sum = binary.Resize(8) + Correction(lowDigitCarries, carry);
        return (sum, carry, !binary[7] & sum[7]);
    }

    private static (Value, Value, Value) DecimalDifference(Value a, Value b, Value extend)
    {
        var binary = a.Resize(16) - b.Resize(16) - extend.Resize(16);
        var lowDigitBorrows = ((a & 15) - (b & 15) - extend.Resize(8)).IsNegative;
        var result = binary.Resize(8) - Correction(lowDigitBorrows, binary.IsNegative);
        return (result, binary.IsNegative | (!binary[7] & result[7]), binary[7] & !result[7]);
    }

    private static Value Correction(Value lowDigit, Value highDigit) =>
        lowDigit.Select(Value.Of(0x06, 8), 0) | highDigit.Select(Value.Of(0x60, 8), 0);

    private Value Apply(IrBuilder e, Operation operation, Value destination, Value source)
    {
        var (result, carry, overflow) = operation(destination, source, e[Cpu.X]);
        SetFlags(e, negative: result.IsNegative, zero: e[Cpu.Z] & result.IsZero, overflow, carry);
        e[Cpu.X] = carry;
        return result;
    }

    private void AddBinary(string name, string line, Size size, int registerCycles, string summary, Operation operation)
    {
        var choice = Choice(name, size, summary);
        var onRegisters = Set.Instruction(name, $"{Dx},{Dn}", $"{line} {Dn} 1 {size.Code:2} 000 {Dx}", summary, e =>
        {
            Update(e, Low(e, Dn, size), old => Apply(e, operation, old, e[Dx].Resize(size.Width)));
            Clock(e, registerCycles);
        });
        var inMemory = Set.Instruction(name, $"-({Ax}),-({An})", $"{line} {An} 1 {size.Code:2} 001 {Ax}", summary, e =>
        {
            var source = Addressing.PreDecrement(e, e.RegisterOf(Ax), size).Read(e);
            Update(e, Addressing.PreDecrement(e, e.RegisterOf(An), size), old => Apply(e, operation, old, source));
            Clock(e, size.IsLong ? 30 : 18);
        });
        choice.Or(ModeSet.DataRegister, ModeSet.DataRegister, onRegisters.TextOnly());
        choice.Or(ModeSet.PreDecrement, ModeSet.PreDecrement, inMemory.TextOnly());
    }

    private void AddNegation(string name, string code, Size size, int onRegister, string summary, Operation subtract)
    {
        var destination = Destination(size, ModeSet.DataAlterable);
        Set.Instruction(name, $"{destination}", $"0100 {code} {size.Code:2} {destination}", summary, e =>
        {
            Update(e, e.Locate(destination), old => Apply(e, subtract, Value.Of(0, size.Width), old));
            Clock(e, destination.UpdateTime(e, onRegister));
        });
    }
}
