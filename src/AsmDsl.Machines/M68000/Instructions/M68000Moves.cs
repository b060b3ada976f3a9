using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>The instructions that move data and addresses.</summary>
internal sealed class M68000Moves(M68000Machine machine) : M68000Table(machine)
{
    private static readonly string[] MoveSizeBits = ["01", "11", "10"];

    public override void Add()
    {
        var value = new SignExtendedOperand("value", 8, "signed byte") { WrapsAt = 32, Advice = "use MOVE.L" };
        var quick = Set.Instruction("MOVEQ", $"#{value},{Dn}", $"0111 {Dn} 0 {value}",
            "Loads a whole data register with a sign-extended byte.", e =>
            {
                e[Dn] = Test(e, e[value]);
                Clock(e, 4);
            });
        foreach (var size in Size.All)
        {
            AddMove(size, quick);
        }

        foreach (var size in Size.WordAndLong)
        {
            AddMoveMultiple(size);
            AddMovePeripheral(size);
        }

        AddAddresses();
        AddFrames();
        AddExchanges();
        WordByDefault("MOVE", "MOVEA", "MOVEM", "MOVEP");
        MaySay(Size.Long, "MOVEQ", "LEA", "PEA", "EXG");
        MaySay(Size.Word, "SWAP", "LINK");
    }

    private void AddMove(Size size, Form quick)
    {
        var source = Source(size, ModeSet.All);
        var destination = Destination(size, ModeSet.DataAlterable);
        var bits = MoveSizeBits[size.Code];
        var summary = $"Copies a {size.Noun}, and sets N and Z unless it goes to an address register.";
        var choice = Choice("MOVE" + size.Suffix, size, summary);
        if (size.IsLong)
        {
            choice.OrQuick(ModeSet.DataRegister, quick);
        }

        var move = Set.Instruction(
            "MOVE" + size.Suffix, $"{source},{destination}", $"00 {bits} {destination:2-0} {destination:5-3} {source}", summary, e =>
            {
                var moved = e[source];
                e.Locate(destination).Write(e, moved);
                Test(e, moved);
                Clock(e, 4 + source.Time(e) + destination.Time(e) - (destination.IsIn(e, ModeSet.PreDecrement) ? 2 : 0));
            });
        choice.Or(source.Allowed, destination.Allowed, move.TextOnly());
        if (size != Size.Byte)
        {
            var toAddress = Set.Instruction("MOVEA" + size.Suffix, $"{source},{An}", $"00 {bits} {An} 001 {source}",
                $"Loads a whole address register from a {size.Noun}.", e =>
                {
                    e[An] = e[source].SignExtend(32);
                    Clock(e, 4 + source.Time(e));
                });
            choice.Or(ModeSet.All, ModeSet.AddressRegister, toAddress);
        }
    }

    private void AddMoveMultiple(Size size)
    {
        var list = new RegisterListOperand(Cpu);
        var reversed = new RegisterListOperand(Cpu, isReversed: true);
        var source = Source(size, ModeSet.Control);
        var destination = Destination(size, ModeSet.ControlAlterable);
        var name = "MOVEM" + size.Suffix;
        var isLong = size.IsLong ? "1" : "0";
        var stores = $"Stores a {size.Noun} of each register in a list.";
        var loads = $"Loads each register in a list from a {size.Noun}.";
        var storing = Choice(name, list.AsText, Destination(size, ModeSet.All), stores);
        var loading = Choice(name, Source(size, ModeSet.All), IsEasy68K ? list.AsLastText : list.AsText, loads);

        var store = Set.Instruction(name, $"{list},{destination}", $"0100 1000 1 {isLong} {destination} {list}", stores,
            e => Store(e, list.RegistersIn(e), e.Locate(destination).Address, 8 + destination.AddressTime(e)));
        var push = Set.Instruction(name, $"{reversed},-({An})", $"0100 1000 1 {isLong} 100 {An} {reversed}", stores, e =>
        {
            var registers = reversed.RegistersIn(e);
            var lowest = e[An] - (registers.Count * size.Bytes);
            Store(e, registers, lowest, 8);
            e[An] = lowest;
        });
        var load = Set.Instruction(name, $"{source},{list}", $"0100 1100 1 {isLong} {source} {list}", loads,
            e => Load(e, list.RegistersIn(e), e.Locate(source).Address, 12 + source.AddressTime(e)));
        var pop = Set.Instruction(name, $"({An})+,{list}", $"0100 1100 1 {isLong} 011 {An} {list}", loads, e =>
        {
            var registers = list.RegistersIn(e);
            var lowest = e[An];
            Load(e, registers, lowest, 12);
            e[An] = lowest + (registers.Count * size.Bytes);
        });
        storing.Or(ModeSet.RegisterList, destination.Allowed, store.TextOnly());
        storing.Or(ModeSet.RegisterList, ModeSet.PreDecrement, push.TextOnly());
        loading.Or(source.Allowed, ModeSet.RegisterList, load.TextOnly());
        loading.Or(ModeSet.PostIncrement, ModeSet.RegisterList, pop.TextOnly());

        void Store(InstructionBuilder e, List<Register> registers, Value lowest, int cycles)
        {
            for (var i = 0; i < registers.Count; i++)
            {
                e.Store(Cpu.Memory, lowest + (i * size.Bytes), e[registers[i]].Resize(size.Width));
            }

            Clock(e, cycles + (2 * size.Bytes * registers.Count));
        }

        void Load(InstructionBuilder e, List<Register> registers, Value lowest, int cycles)
        {
            Value[] loaded = [.. registers.Select((_, i) => e.Load(Cpu.Memory, lowest + (i * size.Bytes), size.Bytes))];
            for (var i = 0; i < registers.Count; i++)
            {
                e[registers[i]] = loaded[i].SignExtend(32);
            }

            Clock(e, cycles + (2 * size.Bytes * registers.Count));
        }
    }

    private void AddMovePeripheral(Size size)
    {
        var name = "MOVEP" + size.Suffix;
        var isLong = size.IsLong ? "1" : "0";
        var d16 = Addressing.Displacement;
        var summary = $"Moves a {size.Noun} between a data register and every other byte of memory.";
        var choice = Choice(name, size, summary);

        var load = Set.Instruction(name, $"{d16}({An}),{Dn}", $"0000 {Dn} 10 {isLong} 001 {An} {d16}", summary, e =>
        {
            var bytes = Enumerable.Range(0, size.Bytes).Select(i => e.Load(Cpu.Memory, e[An] + e[d16] + (2 * i)));
            Low(e, Dn, size).Write(e, Value.Concat([.. bytes]));
            Clock(e, 8 + (4 * size.Bytes));
        });
        var store = Set.Instruction(name, $"{Dn},{d16}({An})", $"0000 {Dn} 11 {isLong} 001 {An} {d16}", summary, e =>
        {
            for (var i = 0; i < size.Bytes; i++)
            {
                e.Store(Cpu.Memory, e[An] + e[d16] + (2 * i), e[Dn].Slice(size.Width - (8 * (i + 1)), 8));
            }

            Clock(e, 8 + (4 * size.Bytes));
        });
        var loadIndirect = Set.Alias(name, $"({An}),{Dn}", $"0000 {Dn} 10 {isLong} 001 {An} {0:16}", summary);
        var storeIndirect = Set.Alias(name, $"{Dn},({An})", $"0000 {Dn} 11 {isLong} 001 {An} {0:16}", summary);
        choice.Or(ModeSet.Displaced, ModeSet.DataRegister, load.TextOnly());
        choice.Or(ModeSet.DataRegister, ModeSet.Displaced, store.TextOnly());
        choice.Or(ModeSet.Indirect, ModeSet.DataRegister, loadIndirect.TextOnly());
        choice.Or(ModeSet.DataRegister, ModeSet.Indirect, storeIndirect.TextOnly());
    }

    private void AddAddresses()
    {
        var source = Source(Size.Long, ModeSet.Control);
        Set.Instruction("LEA", $"{source},{An}", $"0100 {An} 111 {source}", "Loads an address register with the operand's address.", e =>
        {
            e[An] = e.Locate(source).Address;
            Clock(e, 4 + Time(e));
        });
        Set.Instruction("PEA", $"{source}", $"0100 1000 01 {source}", "Pushes the operand's address.", e =>
        {
            Cpu.Push(e, e.Locate(source).Address);
            Clock(e, 12 + Time(e));
        });

        int Time(InstructionBuilder e) => source.IsIn(e, ModeSet.Indexed | ModeSet.PcIndexed) ? 8 : source.AddressTime(e);
    }

    private void AddFrames()
    {
        var offset = new SignExtendedOperand("offset", 16, "16-bit offset") { WrapsAt = 32 };
        Set.Instruction("LINK", $"{An},#{offset}", $"0100 1110 0101 0 {An} {offset}",
            "Pushes a register, points it at the top of the stack, and adds an offset to SP.", e =>
            {
                Cpu.Push(e, e[An]);
                e[An] = e[Cpu.Sp];
                e[Cpu.Sp] += e[offset];
                Clock(e, 16);
            });
        Set.Instruction("UNLK", $"{An}", $"0100 1110 0101 1 {An}", "Undoes LINK: loads SP from a register, and pops that register.", e =>
        {
            var saved = e.Load(Cpu.Memory, e[An], 4);
            e[Cpu.Sp] = e[An] + 4;
            e[An] = saved;
            Clock(e, 12);
        });
    }

    private void AddExchanges()
    {
        const string Summary = "Exchanges two whole registers.";
        Choice("EXG", Size.Long, Summary)
            .Or(ModeSet.DataRegister, ModeSet.DataRegister, Exchange(Dx, "01000", Dn))
            .Or(ModeSet.AddressRegister, ModeSet.AddressRegister, Exchange(Ax, "01001", An))
            .Or(ModeSet.DataRegister, ModeSet.AddressRegister, Exchange(Dx, "10001", An))
            .Or(ModeSet.AddressRegister, ModeSet.DataRegister,
                Set.Alias("EXG", $"{Ax},{Dn}", $"1100 {Dn} 1 10001 {Ax}", Summary).TextOnly());
        Set.Instruction("SWAP", $"{Dn}", $"0100 1000 0100 0 {Dn}", "Exchanges the halves of a data register.", e =>
        {
            e[Dn] = Test(e, (e[Dn] << 16) | (e[Dn] >>> 16));
            Clock(e, 4);
        });

        Form Exchange(RegisterOperand first, string kind, RegisterOperand second) =>
            Set.Instruction("EXG", $"{first},{second}", $"1100 {first} 1 {kind} {second}", Summary, e =>
            {
                (e[first], e[second]) = (e[second], e[first]);
                Clock(e, 6);
            }).TextOnly();
    }
}
