using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Shifts, rotations and the instructions that work on one bit.</summary>
internal sealed class M68000Bits(M68000Machine machine) : M68000Table(machine)
{
    private readonly QuickOperand count = new("count", "shift count") { Advice = "put the count in a data register" };
    private readonly BitNumberOperand bit = new(truncates: machine.IsEasy68K);

    /// <summary>Moves the bits of a value by 0 to 63 places, and sets the condition codes.</summary>
    private delegate Value Shift(IrBuilder e, Value value, Value places);

    public override void Add()
    {
        AddShift("ASR", 0, "0", "Shifts {0} right, keeping its sign.",
            (e, v, n) => Shifted(e, v >> n, !n.IsZero & (v >> OneLess(n))[0], n));
        AddShift("ASL", 0, "1", "Shifts {0} left, and sets V if its sign ever changes.", (e, v, n) =>
        {
            var result = Shifted(e, v << n, (v << OneLess(n)).IsNegative, n);
            e[Cpu.V] = (result >> n).IsNot(v);
            return result;
        });
        AddShift("LSR", 1, "0", "Shifts {0} right, filling with zeros.", (e, v, n) => Shifted(e, v >>> n, (v >>> OneLess(n))[0], n));
        AddShift("LSL", 1, "1", "Shifts {0} left, filling with zeros.", (e, v, n) => Shifted(e, v << n, (v << OneLess(n)).IsNegative, n));
        AddShift("ROXR", 2, "0", "Rotates {0} right through X.",
            (e, v, n) => RotateThroughX(e, v, v.Width + 1 - n.RemainderUnsigned(v.Width + 1)));
        AddShift("ROXL", 2, "1", "Rotates {0} left through X.", (e, v, n) => RotateThroughX(e, v, n.RemainderUnsigned(v.Width + 1)));
        AddShift("ROR", 3, "0", "Rotates {0} right.", (e, v, n) => Rotate(e, v, -n, v.Width - 1));
        AddShift("ROL", 3, "1", "Rotates {0} left.", (e, v, n) => Rotate(e, v, n, 0));

        AddBit("BTST", "00", 6, "Sets Z if a bit is clear.", null);
        AddBit("BCHG", "01", 6, "Sets Z if a bit is clear, and then flips the bit.", (value, mask) => value ^ mask);
        AddBit("BCLR", "10", 8, "Sets Z if a bit is clear, and then clears the bit.", (value, mask) => value & ~mask);
        AddBit("BSET", "11", 6, "Sets Z if a bit is clear, and then sets the bit.", (value, mask) => value | mask);

        var destination = Destination(Size.Byte, ModeSet.DataAlterable);
        Set.Instruction("TAS", $"{destination}", $"0100 1010 11 {destination}", "Sets N and Z by a byte, and then sets its top bit.", e =>
        {
            Update(e, e.Locate(destination), old => Test(e, old) | 0x80);
            Clock(e, destination.IsIn(e, ModeSet.Register) ? 4 : 10 + destination.Time(e));
        });
        MaySay(Size.Byte, "TAS");
    }

    // For a count of zero this is large enough to shift everything out.
    private static Value OneLess(Value places) => (places - 1) & 127;

    private Value Shifted(IrBuilder e, Value result, Value lastOut, Value places)
    {
        Test(e, result);
        e[Cpu.C] = lastOut;
        e[Cpu.X] = places.IsZero.Select(e[Cpu.X], lastOut);
        return result;
    }

    private Value Rotate(IrBuilder e, Value value, Value leftward, int lastMoved)
    {
        var places = leftward & (value.Width - 1);
        var result = Test(e, (value << places) | (value >>> (value.Width - places)));
        e[Cpu.C] = !leftward.IsZero & result[lastMoved];
        return result;
    }

    private Value RotateThroughX(IrBuilder e, Value value, Value leftward)
    {
        var ring = (e[Cpu.X].Resize(64) << value.Width) | value.Resize(64);
        var turned = (ring << leftward) | (ring >>> (value.Width + 1 - leftward));
        e[Cpu.X] = turned[value.Width];
        var result = Test(e, turned.Resize(value.Width));
        e[Cpu.C] = e[Cpu.X];
        return result;
    }

    private void AddShift(string name, int kind, string isLeft, string summaryOfOperand, Shift shift)
    {
        foreach (var size in Size.All)
        {
            var summary = summaryOfOperand.Replace("{0}", $"a register's {size.Noun}");
            Set.Instruction(name + size.Suffix, $"#{count},{Dn}", $"1110 {count} {isLeft} {size.Code:2} 0 {kind:2} {Dn}", summary,
                e => OnRegister(e, size, e[count]));
            Set.Instruction(name + size.Suffix, $"{Dx},{Dn}", $"1110 {Dx} {isLeft} {size.Code:2} 1 {kind:2} {Dn}", summary,
                e => OnRegister(e, size, e[Dx] & 63));
        }

        var destination = Destination(Size.Word, ModeSet.MemoryAlterable);
        Set.Instruction(name + ".W", $"{destination}", $"1110 0 {kind:2} {isLeft} 11 {destination}",
            summaryOfOperand.Replace("{0}", "a word in memory one place"), e =>
            {
                Update(e, e.Locate(destination), old => shift(e, old, Value.Of(1, 32)));
                Clock(e, 8 + destination.Time(e));
            });
        WordByDefault(name);

        void OnRegister(InstructionBuilder e, Size size, Value places)
        {
            Update(e, Low(e, Dn, size), old => shift(e, old, places));
            Clock(e, (places << 1) + (size.IsLong ? 8 : 6));
        }
    }

    private void AddBit(string name, string code, int onRegister, string summary, Func<Value, Value, Value>? change)
    {
        var allowed = change is null ? ModeSet.Data : ModeSet.DataAlterable;
        (string, ModeSet)[] sizes = [(string.Empty, allowed), (".B", allowed & ~ModeSet.DataRegister), (".L", ModeSet.DataRegister)];
        foreach (var (suffix, some) in sizes)
        {
            var any = Destination(Size.Byte, some);
            var fixedPlace = Destination(Size.Byte, some & ~ModeSet.Immediate);
            AddForm(suffix, $"{Dx},{any}", $"0000 {Dx} 1 {code} {any}", e => Operate(e, any, e[Dx], 0));
            AddForm(suffix, $"#{bit},{fixedPlace}", $"0000 1000 {code} {fixedPlace} -------- {bit}",
                e => Operate(e, fixedPlace, e[bit], 4));
        }

        void AddForm(string suffix, Syntax syntax, Pattern pattern, Action<InstructionBuilder> meaning)
        {
            if (suffix.Length == 0)
            {
                Set.Instruction(name, syntax, pattern, summary, meaning);
            }
            else
            {
                Set.Alias(name + suffix, syntax, pattern, summary).TextOnly();
            }
        }

        // The operand is all of a data register, but only a byte of memory.
        void Operate(InstructionBuilder e, EffectiveAddress operand, Value number, int fetch)
        {
            var place = e.Locate(operand);
            place = place.Register is { } register ? Location.In(register) : place;
            var value = place.Read(e);
            var mask = Value.Of(1, value.Width) << (number & (value.Width - 1));
            if (change is not null)
            {
                place.Write(e, change(value, mask));
            }

            e[Cpu.Z] = (value & mask).IsZero;
            if (place.IsInMemory)
            {
                Clock(e, fetch + operand.Time(e) + (change is null ? 4 : 8));
            }
            else if (change is null)
            {
                Clock(e, fetch + operand.Time(e) + onRegister);
            }
            else
            {
                // Changing a bit of the high word takes two cycles more.
                Clock(e, ((number & 16) >>> 3) + fetch + onRegister);
            }
        }
    }
}
