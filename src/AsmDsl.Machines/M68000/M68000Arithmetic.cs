using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Addition, subtraction, comparison and logic, in all their forms.</summary>
internal sealed class M68000Arithmetic(M68000Machine machine) : M68000Table(machine)
{
    private readonly QuickOperand quick = new("value", "quick immediate") { Advice = "leave out the Q" };

    /// <summary>Works out a result from the destination and the source, and sets the condition codes.</summary>
    private delegate Value Operation(IrBuilder e, Value destination, Value source);

    public override void Add()
    {
        foreach (var size in Size.All)
        {
            AddAdditive("ADD", "1101", "0110", "0", size, "Adds", "to", Sum, (a, b) => a + b);
            AddAdditive("SUB", "1001", "0100", "1", size, "Subtracts", "from", Difference, (a, b) => a - b);
            AddLogical("AND", "1100", "0010", size, "Clears the bits of a {0} that are clear in the source.", (e, a, b) => Test(e, a & b));
            AddLogical("OR", "1000", "0000", size, "Sets the bits of a {0} that are set in the source.", (e, a, b) => Test(e, a | b));
            AddExclusiveOr(size);
            AddCompare(size);
            AddUnary("NEG", "0100", size, $"Negates a {size.Noun}.", (e, a) => Difference(e, Value.Of(0, size.Width), a));
            AddUnary("NOT", "0110", size, $"Flips every bit of a {size.Noun}.", (e, a) => Test(e, ~a));
            AddClearAndTest(size);
        }

        foreach (var size in Size.WordAndLong)
        {
            Set.Instruction("EXT" + size.Suffix, $"{Dn}", $"0100 100 {size.Code + 1:3} 000 {Dn}", $"Sign-extends the low half of a register's {size.Noun}.", e =>
            {
                Update(e, Low(e, Dn, size), value => Test(e, value.Resize(size.Width / 2).SignExtend(size.Width)));
                Clock(e, 4);
            });
        }

        WordByDefault("ADD", "ADDA", "ADDI", "ADDQ", "SUB", "SUBA", "SUBI", "SUBQ", "AND", "ANDI", "OR", "ORI", "EOR", "EORI");
        WordByDefault("CMP", "CMPA", "CMPI", "CMPM", "NEG", "NOT", "CLR", "TST", "EXT");
    }

    // A long operation takes two cycles more when there is no read from memory to overlap with.
    private static int LongTime(InstructionBuilder e, EffectiveAddress source) => source.IsIn(e, ModeSet.Register | ModeSet.Immediate) ? 8 : 6;

    private Value Sum(IrBuilder e, Value a, Value b)
    {
        var sum = a + b;
        var carry = sum.LessUnsigned(a);
        (e[Cpu.N], e[Cpu.Z], e[Cpu.V], e[Cpu.C], e[Cpu.X]) = (sum.IsNegative, sum.IsZero, ((a ^ sum) & (b ^ sum)).IsNegative, carry, carry);
        return sum;
    }

    private Value Compare(IrBuilder e, Value a, Value b)
    {
        var result = a - b;
        var isNegative = result.IsNegative;
        (e[Cpu.N], e[Cpu.Z], e[Cpu.V], e[Cpu.C]) = (isNegative, a.Is(b), isNegative ^ a.LessSigned(b), a.LessUnsigned(b));
        return result;
    }

    private Value Difference(IrBuilder e, Value a, Value b)
    {
        var result = Compare(e, a, b);
        e[Cpu.X] = e[Cpu.C];
        return result;
    }

    private void AddAdditive(string name, string line, string immediateCode, string quickBit, Size size, string verb, string to, Operation operation,
        Func<Value, Value, Value> plain)
    {
        var summary = $"{verb} the source {to} the destination {size.Noun}.";
        var (source, destination) = (Source(size, ModeSet.All), Destination(size, ModeSet.Alterable));
        var choice = Choice(name + size.Suffix, size, summary);
        choice.OrQuick(destination.Allowed, Set.Instruction(
            $"{name}Q{size.Suffix}", $"#{quick},{destination}", $"0101 {quick} {quickBit} {size.Code:2} {destination}", $"{verb} 1 to 8 {to} a {size.Noun}.", e =>
            {
                var (target, isAddress) = (e.Locate(destination), destination.IsIn(e, ModeSet.AddressRegister));
                Update(e, isAddress ? Location.In(target.Register!) : target, value =>
                    isAddress ? plain(value, e[quick]) : operation(e, value, e[quick].Resize(size.Width)));
                Clock(e, destination.UpdateTime(e, size.IsLong || isAddress ? 8 : 4));
            }));
        AddBothWays(choice, name, line, immediateCode, source, size, summary, operation);
        if (size != Size.Byte)
        {
            choice.Or(ModeSet.All, ModeSet.AddressRegister, Set.Instruction(
                $"{name}A{size.Suffix}", $"{source},{An}", $"{line} {An} {size.Code - 1:1} 11 {source}",
                $"{verb} a {size.Noun} {to} a whole address register, and sets no flags.", e =>
                {
                    var value = e[source].SignExtend(32);
                    e[An] = plain(e[An], value);
                    Clock(e, (size.IsLong ? LongTime(e, source) : 8) + source.Time(e));
                }));
        }
    }

    private void AddLogical(string name, string line, string immediateCode, Size size, string summaryOfSize, Operation operation)
    {
        var summary = summaryOfSize.Replace("{0}", size.Noun);
        AddBothWays(Choice(name + size.Suffix, size, summary), name, line, immediateCode, Source(size, ModeSet.Data), size, summary, operation);
    }

    private void AddExclusiveOr(Size size)
    {
        var summary = $"Flips the bits of a {size.Noun} that are set in the source.";
        var choice = Choice("EOR" + size.Suffix, size, summary);
        AddImmediate(choice, "EOR", "1010", size, summary, Flip);
        AddFromRegister(choice, "EOR", "1011", Destination(size, ModeSet.DataAlterable), size, summary, Flip);

        Value Flip(IrBuilder e, Value a, Value b) => Test(e, a ^ b);
    }

    private void AddBothWays(FormChoice choice, string name, string line, string immediateCode, EffectiveAddress source, Size size, string summary,
        Operation operation)
    {
        AddImmediate(choice, name, immediateCode, size, summary, operation);
        choice.Or(source.Allowed, ModeSet.DataRegister, Set.Instruction(name + size.Suffix, $"{source},{Dn}", $"{line} {Dn} 0 {size.Code:2} {source}", summary, e =>
        {
            var value = e[source];
            Update(e, Low(e, Dn, size), old => operation(e, old, value));
            Clock(e, (size.IsLong ? LongTime(e, source) : 4) + source.Time(e));
        }).TextOnly());
        AddFromRegister(choice, name, line, Destination(size, ModeSet.MemoryAlterable), size, summary, operation);
    }

    private void AddFromRegister(FormChoice choice, string name, string line, EffectiveAddress destination, Size size, string summary, Operation operation) =>
        choice.Or(ModeSet.DataRegister, destination.Allowed,
            Set.Instruction(name + size.Suffix, $"{Dn},{destination}", $"{line} {Dn} 1 {size.Code:2} {destination}", summary, e =>
            {
                Update(e, e.Locate(destination), old => operation(e, old, e[Dn].Resize(size.Width)));
                Clock(e, destination.UpdateTime(e, size.IsLong ? 8 : 4));
            }).TextOnly());

    private void AddImmediate(FormChoice choice, string name, string code, Size size, string summary, Operation operation)
    {
        var (value, destination) = (size.Immediate, Destination(size, ModeSet.DataAlterable));
        choice.Or(ModeSet.Immediate, destination.Allowed, Set.Instruction(
            $"{name}I{size.Suffix}", $"#{value},{destination}", $"0000 {code} {size.Code:2} {destination} {value}",
            summary.Replace("the source", "an immediate"), e =>
            {
                Update(e, e.Locate(destination), old => operation(e, old, e[value].Resize(size.Width)));
                Clock(e, size.IsLong ? 8 + destination.UpdateTime(e, 8) : 4 + destination.UpdateTime(e, 4));
            }));
    }

    private void AddCompare(Size size)
    {
        var summary = $"Sets N, Z, V and C by the destination {size.Noun} minus the source.";
        var (source, destination, value) = (Source(size, ModeSet.All), Destination(size, ModeSet.DataAlterable), size.Immediate);
        var choice = Choice("CMP" + size.Suffix, size, summary);
        var inMemory = Choice(
            "CMPM" + size.Suffix, Source(size, ModeSet.PostIncrement), Destination(size, ModeSet.PostIncrement), $"Compares the next {size.Noun} of two arrays.");
        choice.Or(ModeSet.Immediate, destination.Allowed,
            Set.Instruction("CMPI" + size.Suffix, $"#{value},{destination}", $"0000 1100 {size.Code:2} {destination} {value}", summary, e =>
            {
                Compare(e, e[destination], e[value].Resize(size.Width));
                Clock(e, !size.IsLong ? 8 + destination.Time(e) : destination.IsIn(e, ModeSet.Register) ? 14 : 12 + destination.Time(e));
            }));
        choice.Or(source.Allowed, ModeSet.DataRegister, Set.Instruction("CMP" + size.Suffix, $"{source},{Dn}", $"1011 {Dn} 0 {size.Code:2} {source}", summary, e =>
        {
            Compare(e, e[Dn].Resize(size.Width), e[source]);
            Clock(e, (size.IsLong ? 6 : 4) + source.Time(e));
        }).TextOnly());
        var arrays = Set.Instruction("CMPM" + size.Suffix, $"({Ax})+,({An})+", $"1011 {An} 1 {size.Code:2} 001 {Ax}", summary, e =>
        {
            var first = Addressing.PostIncrement(e, e.RegisterOf(Ax), size).Read(e);
            Compare(e, Addressing.PostIncrement(e, e.RegisterOf(An), size).Read(e), first);
            Clock(e, size.IsLong ? 20 : 12);
        }).TextOnly();
        choice.Or(ModeSet.PostIncrement, ModeSet.PostIncrement, arrays);
        inMemory.Or(ModeSet.PostIncrement, ModeSet.PostIncrement, arrays);
        if (size != Size.Byte)
        {
            choice.Or(ModeSet.All, ModeSet.AddressRegister, Set.Instruction(
                "CMPA" + size.Suffix, $"{source},{An}", $"1011 {An} {size.Code - 1:1} 11 {source}", $"Compares a whole address register with a {size.Noun}.", e =>
                {
                    var other = e[source].SignExtend(32);
                    Compare(e, e[An], other);
                    Clock(e, 6 + source.Time(e));
                }));
        }
    }

    private void AddUnary(string name, string code, Size size, string summary, Func<IrBuilder, Value, Value> operation)
    {
        var destination = Destination(size, ModeSet.DataAlterable);
        Set.Instruction(name + size.Suffix, $"{destination}", $"0100 {code} {size.Code:2} {destination}", summary, e =>
        {
            Update(e, e.Locate(destination), old => operation(e, old));
            Clock(e, destination.UpdateTime(e, size.IsLong ? 6 : 4));
        });
    }

    private void AddClearAndTest(Size size)
    {
        var (source, destination, zero) = (Source(size, ModeSet.DataAlterable), Destination(size, ModeSet.DataAlterable), Value.Of(0, size.Width));
        Set.Instruction("CLR" + size.Suffix, $"{destination}", $"0100 0010 {size.Code:2} {destination}", $"Sets a {size.Noun} to zero.", e =>
        {
            e.Locate(destination).Write(e, zero);
            Test(e, zero);
            Clock(e, destination.UpdateTime(e, size.IsLong ? 6 : 4));
        });
        Set.Instruction("TST" + size.Suffix, $"{source}", $"0100 1010 {size.Code:2} {source}", $"Sets N and Z by a {size.Noun}.", e =>
        {
            Test(e, e[source]);
            Clock(e, 4 + source.Time(e));
        });
    }
}
