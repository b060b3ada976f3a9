using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Arithmetic that takes X in, in binary and in packed decimal. It only ever clears Z, so that Z speaks for a whole long number.</summary>
internal sealed class M68000Extended(M68000Machine machine) : M68000Table(machine)
{
    private delegate (Value Result, Value Carry, Value Overflow) Operation(Value destination, Value source, Value extend);

    public override void Add()
    {
        foreach (var size in Size.All)
        {
            AddBinary("ADDX" + size.Suffix, "1101", size, size.IsLong ? 8 : 4, $"Adds the source and X to the destination {size.Noun}.", Sum);
            AddBinary("SUBX" + size.Suffix, "1001", size, size.IsLong ? 8 : 4, $"Subtracts the source and X from the destination {size.Noun}.", Difference);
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
        var sum = binary.Resize(8) + Correction(!((a & 15) + (b & 15) + extend.Resize(8)).LessUnsigned(10), carry);
        return (sum, carry, !binary[7] & sum[7]);
    }

    private static (Value, Value, Value) DecimalDifference(Value a, Value b, Value extend)
    {
        var binary = a.Resize(16) - b.Resize(16) - extend.Resize(16);
        var result = binary.Resize(8) - Correction(((a & 15) - (b & 15) - extend.Resize(8)).IsNegative, binary.IsNegative);
        return (result, binary.IsNegative | (!binary[7] & result[7]), binary[7] & !result[7]);
    }

    private static Value Correction(Value lowDigit, Value highDigit) => lowDigit.Select(Value.Of(0x06, 8), 0) | highDigit.Select(Value.Of(0x60, 8), 0);

    private Value Apply(IrBuilder e, Operation operation, Value destination, Value source)
    {
        var (result, carry, overflow) = operation(destination, source, e[Cpu.X]);
        (e[Cpu.N], e[Cpu.Z], e[Cpu.V], e[Cpu.C], e[Cpu.X]) = (result.IsNegative, e[Cpu.Z] & result.IsZero, overflow, carry, carry);
        return result;
    }

    private void AddBinary(string name, string line, Size size, int onRegisters, string summary, Operation operation) => Choice(name, size, summary)
        .Or(ModeSet.DataRegister, ModeSet.DataRegister, Set.Instruction(name, $"{Dx},{Dn}", $"{line} {Dn} 1 {size.Code:2} 000 {Dx}", summary, e =>
        {
            Update(e, Low(e, Dn, size), old => Apply(e, operation, old, e[Dx].Resize(size.Width)));
            Clock(e, onRegisters);
        }).TextOnly())
        .Or(ModeSet.PreDecrement, ModeSet.PreDecrement, Set.Instruction(name, $"-({Ax}),-({An})", $"{line} {An} 1 {size.Code:2} 001 {Ax}", summary, e =>
        {
            var source = Addressing.PreDecrement(e, e.RegisterOf(Ax), size).Read(e);
            Update(e, Addressing.PreDecrement(e, e.RegisterOf(An), size), old => Apply(e, operation, old, source));
            Clock(e, size.IsLong ? 30 : 18);
        }).TextOnly());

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
