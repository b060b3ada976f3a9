using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Addition, subtraction, comparison and logic, in all their forms.</summary>
internal sealed class M68000Arithmetic(M68000Machine machine) : M68000Table(machine)
{
    private readonly QuickOperand quick = new("value", "quick immediate") { Advice = "leave out the Q" };

    /// <summary>Works out a result from the destination and the source, and sets the condition codes.</summary>
    private delegate Value Operation(IrBuilder e, Value destination, Value source);

    /// <summary>Where AND, OR and CMP of an immediate take the I form. With a data register, EASy68K keeps the plain one.</summary>
    private ModeSet ImmediateDestinations => IsEasy68K ? ModeSet.MemoryAlterable : ModeSet.DataAlterable;

    public override void Add()
    {
        foreach (var size in Size.All)
        {
            AddAdditive("ADD", "1101", "0110", "0", size, "Adds", "to", Sum, (a, b) => a + b);
            AddAdditive("SUB", "1001", "0100", "1", size, "Subtracts", "from", Difference, (a, b) => a - b);
            AddLogical("AND", "1100", "0010", size, "Clears the bits of a {0} that are clear in the source.",
                (e, a, b) => Test(e, a & b));
            AddLogical("OR", "1000", "0000", size, "Sets the bits of a {0} that are set in the source.", (e, a, b) => Test(e, a | b));
            AddExclusiveOr(size);
            AddCompare(size);
            AddUnary("NEG", "0100", size, $"Negates a {size.Noun}.", (e, a) => Difference(e, Value.Of(0, size.Width), a));
            AddUnary("NOT", "0110", size, $"Flips every bit of a {size.Noun}.", (e, a) => Test(e, ~a));
            AddClearAndTest(size);
        }

        foreach (var size in Size.WordAndLong)
        {
            Set.Instruction("EXT" + size.Suffix, $"{Dn}", $"0100 100 {size.Code + 1:3} 000 {Dn}",
                $"Sign-extends the low half of a register's {size.Noun}.", e =>
                {
                    Update(e, Low(e, Dn, size), value => Test(e, value.Resize(size.Width / 2).SignExtend(size.Width)));
                    Clock(e, 4);
                });
        }

        WordByDefault("ADD", "ADDA", "ADDI", "ADDQ", "SUB", "SUBA", "SUBI", "SUBQ", "AND", "ANDI", "OR", "ORI", "EOR", "EORI");
        WordByDefault("CMP", "CMPA", "CMPI", "CMPM", "NEG", "NOT", "CLR", "TST", "EXT");
    }

    // A long operation takes two cycles more when there is no read from memory to overlap with.
    private static int LongTime(InstructionBuilder e, EffectiveAddress source) =>
        source.IsIn(e, ModeSet.Register | ModeSet.Immediate) ? 8 : 6;

    private Value Sum(IrBuilder e, Value a, Value b)
    {
        var sum = a + b;
        var carry = sum.LessUnsigned(a);
        SetFlags(e, negative: sum.IsNegative, zero: sum.IsZero, overflow: ((a ^ sum) & (b ^ sum)).IsNegative, carry);
        e[Cpu.X] = carry;
        return sum;
    }

    private Value Compare(IrBuilder e, Value a, Value b)
    {
        var result = a - b;
        var negative = result.IsNegative;
        SetFlags(e, negative, zero: a.Is(b), overflow: negative ^ a.LessSigned(b), carry: a.LessUnsigned(b));
        return result;
    }

    private Value Difference(IrBuilder e, Value a, Value b)
    {
        var result = Compare(e, a, b);
        e[Cpu.X] = e[Cpu.C];
        return result;
    }

    private void AddAdditive(
        string name, string line, string immediateCode, string quickBit, Size size, string verb, string to,
        Operation operation, Func<Value, Value, Value> withoutFlags)
    {
        var summary = $"{verb} the source {to} the destination {size.Noun}.";
        var source = Source(size, ModeSet.All);
        var destination = Destination(size, ModeSet.Alterable);
        var choice = Choice(name + size.Suffix, size, summary);

        var quickForm = Set.Instruction(
            $"{name}Q{size.Suffix}", $"#{quick},{destination}", $"0101 {quick} {quickBit} {size.Code:2} {destination}",
            $"{verb} 1 to 8 {to} a {size.Noun}.", e =>
            {
                var target = e.Locate(destination);
                var isAddress = destination.IsIn(e, ModeSet.AddressRegister);
                if (isAddress)
                {
                    Update(e, Location.In(target.Register!), value => withoutFlags(value, e[quick]));
                }
                else
                {
                    Update(e, target, value => operation(e, value, e[quick].Resize(size.Width)));
                }

                Clock(e, destination.UpdateTime(e, size.IsLong || isAddress ? 8 : 4));
            });
        choice.OrQuick(destination.Allowed, quickForm);
        if (IsEasy68K)
        {
            AddQuickSubstitutes(name, size, quickForm);
        }

        choice.Or(ModeSet.Immediate, ModeSet.DataAlterable, AddImmediate(name, immediateCode, size, summary, operation));
        AddBothWays(choice, name, line, source, size, summary, operation);
        if (size != Size.Byte)
        {
            var toAddress = Set.Instruction($"{name}A{size.Suffix}", $"{source},{An}", $"{line} {An} {size.Code - 1:1} 11 {source}",
                $"{verb} a {size.Noun} {to} a whole address register, and sets no flags.", e =>
                {
                    var value = e[source].SignExtend(32);
                    e[An] = withoutFlags(e[An], value);
                    Clock(e, (size.IsLong ? LongTime(e, source) : 8) + source.Time(e));
                });
            choice.Or(ModeSet.All, ModeSet.AddressRegister, toAddress);
        }
    }

    /// <summary>Puts forms ahead of ADDI and ADDA, or SUBI and SUBA, that become the quick one where they can, as in EASy68K.</summary>
    private void AddQuickSubstitutes(string name, Size size, Form quickForm)
    {
        var summary = $"As {name}, in the quick form if the source is an immediate from 1 to 8.";
        var value = Addressing.Immediate(size);
        var destination = Destination(size, ModeSet.DataAlterable);
        Set.Synthetic($"{name}I{size.Suffix}", $"#{value},{destination}", summary, (layout, s) =>
        {
            var isQuick = s[destination].Payload is ModeUse use && destination.Allows(use.Mode) && Fits(layout, s[value]);
            layout.Add(s with { Form = isQuick ? quickForm : FullForm(s) });
        });
        if (size == Size.Byte)
        {
            return;
        }

        var source = Source(size, ModeSet.All);
        var inRegister = source.Modes.First(mode => Addressing.KindOf(mode) == ModeSet.AddressRegister);
        Set.Synthetic($"{name}A{size.Suffix}", $"{source},{An}", summary, (layout, s) =>
        {
            if (s[source].Payload is ModeUse use && Addressing.KindOf(use.Mode) == ModeSet.Immediate && Fits(layout, use.Parts[0]))
            {
                layout.Add(new Statement(quickForm, [use.Parts[0], s[An] with { Payload = new ModeUse(inRegister, [s[An]]) }], s.Span));
            }
            else
            {
                layout.Add(s with { Form = FullForm(s) });
            }
        });

        bool Fits(Layout layout, Argument immediate) => FormChoice.FitsQuick(layout, immediate, quick);

        Form FullForm(Statement written) => Set.Find(written.Form.Mnemonic)!.First(form => form.Pattern is not null);
    }

    private void AddLogical(string name, string line, string immediateCode, Size size, string summaryOfSize, Operation operation)
    {
        var summary = summaryOfSize.Replace("{0}", size.Noun);
        var choice = Choice(name + size.Suffix, size, summary);
        choice.Or(ModeSet.Immediate, ImmediateDestinations, AddImmediate(name, immediateCode, size, summary, operation));
        AddBothWays(choice, name, line, Source(size, ModeSet.Data), size, summary, operation);
    }

    private void AddExclusiveOr(Size size)
    {
        var summary = $"Flips the bits of a {size.Noun} that are set in the source.";
        var choice = Choice("EOR" + size.Suffix, size, summary);
        choice.Or(ModeSet.Immediate, ModeSet.DataAlterable, AddImmediate("EOR", "1010", size, summary, Flip));
        AddFromRegister(choice, "EOR", "1011", Destination(size, ModeSet.DataAlterable), size, summary, Flip);

        Value Flip(IrBuilder e, Value a, Value b) => Test(e, a ^ b);
    }

    private void AddBothWays(
        FormChoice choice, string name, string line, EffectiveAddress source, Size size, string summary, Operation operation)
    {
        var toRegister = Set.Instruction(name + size.Suffix, $"{source},{Dn}", $"{line} {Dn} 0 {size.Code:2} {source}", summary, e =>
        {
            var value = e[source];
            Update(e, Low(e, Dn, size), old => operation(e, old, value));
            Clock(e, (size.IsLong ? LongTime(e, source) : 4) + source.Time(e));
        });
        choice.Or(source.Allowed, ModeSet.DataRegister, toRegister.TextOnly());
        AddFromRegister(choice, name, line, Destination(size, ModeSet.MemoryAlterable), size, summary, operation);
    }

    private void AddFromRegister(
        FormChoice choice, string name, string line, EffectiveAddress destination, Size size, string summary, Operation operation)
    {
        var form = Set.Instruction(name + size.Suffix, $"{Dn},{destination}", $"{line} {Dn} 1 {size.Code:2} {destination}", summary, e =>
        {
            Update(e, e.Locate(destination), old => operation(e, old, e[Dn].Resize(size.Width)));
            Clock(e, destination.UpdateTime(e, size.IsLong ? 8 : 4));
        });
        choice.Or(ModeSet.DataRegister, destination.Allowed, form.TextOnly());
    }

    private Form AddImmediate(string name, string code, Size size, string summary, Operation operation)
    {
        var value = Addressing.Immediate(size);
        var destination = Destination(size, ModeSet.DataAlterable);
        return Set.Instruction($"{name}I{size.Suffix}", $"#{value},{destination}", $"0000 {code} {size.Code:2} {destination} {value}",
            summary.Replace("the source", "an immediate"), e =>
            {
                Update(e, e.Locate(destination), old => operation(e, old, e[value].Resize(size.Width)));
                Clock(e, size.IsLong ? 8 + destination.UpdateTime(e, 8) : 4 + destination.UpdateTime(e, 4));
            });
    }

    private void AddCompare(Size size)
    {
        var summary = $"Sets N, Z, V and C by the destination {size.Noun} minus the source.";
        var source = Source(size, ModeSet.All);
        var destination = Destination(size, ModeSet.DataAlterable);
        var value = Addressing.Immediate(size);
        var choice = Choice("CMP" + size.Suffix, size, summary);
        var inMemory = Choice("CMPM" + size.Suffix, Source(size, ModeSet.PostIncrement), Destination(size, ModeSet.PostIncrement),
            $"Compares the next {size.Noun} of two arrays.");

        var withImmediate = Set.Instruction(
            "CMPI" + size.Suffix, $"#{value},{destination}", $"0000 1100 {size.Code:2} {destination} {value}", summary, e =>
            {
                Compare(e, e[destination], e[value].Resize(size.Width));
                var longTime = destination.IsIn(e, ModeSet.Register) ? 14 : 12;
                Clock(e, (size.IsLong ? longTime : 8) + destination.Time(e));
            });
        choice.Or(ModeSet.Immediate, ImmediateDestinations, withImmediate);

        var withRegister = Set.Instruction("CMP" + size.Suffix, $"{source},{Dn}", $"1011 {Dn} 0 {size.Code:2} {source}", summary, e =>
        {
            Compare(e, e[Dn].Resize(size.Width), e[source]);
            Clock(e, (size.IsLong ? 6 : 4) + source.Time(e));
        });
        choice.Or(source.Allowed, ModeSet.DataRegister, withRegister.TextOnly());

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
            var withAddress = Set.Instruction("CMPA" + size.Suffix, $"{source},{An}", $"1011 {An} {size.Code - 1:1} 11 {source}",
                $"Compares a whole address register with a {size.Noun}.", e =>
                {
                    var other = e[source].SignExtend(32);
                    Compare(e, e[An], other);
                    Clock(e, 6 + source.Time(e));
                });
            choice.Or(ModeSet.All, ModeSet.AddressRegister, withAddress);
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
        var source = Source(size, ModeSet.DataAlterable);
        var destination = Destination(size, ModeSet.DataAlterable);
        var zero = Value.Of(0, size.Width);
        Set.Instruction("CLR" + size.Suffix, $"{destination}", $"0100 0010 {size.Code:2} {destination}",
            $"Sets a {size.Noun} to zero.", e =>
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
