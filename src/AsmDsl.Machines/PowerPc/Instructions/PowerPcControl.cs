using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The condition register, the special registers, traps and system calls.</summary>
internal sealed class PowerPcControl(PowerPcMachine machine) : PowerPcTable(machine)
{
    private const int Xer = 1, Lr = 8, Ctr = 9, TimeBase = 268, TimeBaseUpper = 269;

    // The TO field has a bit for each of less, greater, equal, less unsigned and greater unsigned.
    private static readonly (string Name, int To, string When)[] TrapConditions =
    [
        ("lt", 16, "less"), ("le", 20, "less or equal"), ("eq", 4, "equal"), ("ge", 12, "greater or equal"), ("gt", 8, "greater"),
        ("ne", 24, "not equal"), ("llt", 2, "less, unsigned"), ("lle", 6, "less or equal, unsigned"),
        ("lge", 5, "greater or equal, unsigned"), ("lgt", 1, "greater, unsigned"),
    ];

    private static readonly (string Synonym, string Name)[] TrapSynonyms = [("nl", "ge"), ("ng", "le"), ("lnl", "lge"), ("lng", "lle")];

    private static readonly Service Steps = new("read the time base", (state, _, _) => (ulong)state.Steps);

    private readonly ConditionBit bt = new("bt", machine.Cpu, "the bit to set");
    private readonly ConditionBit ba = new("ba", machine.Cpu, "the first source bit");
    private readonly ConditionBit bb = new("bb", machine.Cpu, "the second source bit");

    public override void Add()
    {
        AddConditionLogic();
        AddConditionMoves();
        AddSpecialRegisters();
        AddTraps();

        Set.Instruction("sc", "", $"{17:6} {0:14} ------- 000 1 0", "Calls the system, with the number of the call in r0.", e =>
            e.Call(Machine.SystemCall));

        // To a real processor this is illegal, as is all of opcode 1.
        var number = Field("number", 16, "number of the function");
        Set.Instruction(".builtin", $"{number}", $"{1:6} {0:10} {number}", "Does the work of a function of the built-in library.", e =>
            Builtin(e, e.NumberOf(number))).TextOnly();
    }

    private void Builtin(IrBuilder e, long number)
    {
        if (CLibrary.ServiceFor(number, Machine.CConvention) is { } service)
        {
            e.Call(service);
        }
        else
        {
            e.Fault(PowerPcFaults.Illegal);
        }
    }

    private void AddConditionLogic()
    {
        Logic("crand", 257, "the and", (a, b) => a & b);
        Logic("crandc", 129, "the and, with the second flipped,", (a, b) => a & !b);
        Logic("cror", 449, "the or", (a, b) => a | b);
        Logic("crorc", 417, "the or, with the second flipped,", (a, b) => a | !b);
        Logic("crxor", 193, "the exclusive or", (a, b) => a ^ b);
        Logic("crnand", 225, "the complement of the and", (a, b) => !(a & b));
        Logic("crnor", 33, "the complement of the or", (a, b) => !(a | b));
        Logic("creqv", 289, "the equivalence", (a, b) => !(a ^ b));

        Set.Alias("crclr", $"{bt}", $"010011 {bt} {bt} {bt} {193:10} 0", "Clears a bit of cr.").Preferred();
        Set.Alias("crset", $"{bt}", $"010011 {bt} {bt} {bt} {289:10} 0", "Sets a bit of cr.").Preferred();
        Set.Alias("crmove", $"{bt}, {ba}", $"010011 {bt} {ba} {ba} {449:10} 0", "Copies a bit of cr.").Preferred();
        Set.Alias("crnot", $"{bt}, {ba}", $"010011 {bt} {ba} {ba} {33:10} 0", "Copies a bit of cr, flipped.").Preferred();

        void Logic(string mnemonic, int xo, string result, Func<Value, Value, Value> compute) =>
            Set.Instruction(mnemonic, $"{bt}, {ba}, {bb}", $"010011 {bt} {ba} {bb} {xo:10} 0", $"Sets a bit of cr to {result} of two.", e =>
                e[bt] = compute(e[ba], e[bb]));
    }

    private void AddConditionMoves()
    {
        var source = new NumberedRegister("source", 3, Cpu.Field, Cpu, "the field to copy");
        var fields = Field("fields", 8, "mask of fields");
        Set.Instruction("mcrf", $"{Crf}, {source}", $"010011 {Crf} 00 {source} {0:18}", "Copies a field of cr.", e => e[Crf] = e[source]);
        Set.Instruction("mfcr", $"{Rt}", $"011111 {Rt} ---------- {19:10} 0", "Copies cr to a register.", e => e[Rt] = e[Cpu.Cr]);
        Set.Instruction("mtcrf", $"{fields}, {Rs}", $"011111 {Rs} - {fields} 0 {144:10} 0",
            "Copies some fields of cr from a register. Bit 0x80 of the mask is for cr0.", e =>
        {
            foreach (var field in Enumerable.Range(0, 8).Where(field => (e.NumberOf(fields) & (0x80 >> field)) != 0))
            {
                e[Cpu.CrFields[field]] = e[Rs].Slice(28 - (4 * field), 4);
            }
        });
        Set.Alias("mtcr", $"{Rs}", $"011111 {Rs} 0 11111111 0 {144:10} 0", "Copies a register to cr.").Preferred();
        Set.Instruction("mcrxr", $"{Crf}", $"011111 {Crf} {0:12} {512:10} 0", "Moves so, ov and ca to a field of cr, and clears them.", e =>
        {
            e[Crf] = Value.Concat(e[Cpu.So], e[Cpu.Ov], e[Cpu.Ca], Value.False);
            Array.ForEach([Cpu.So, Cpu.Ov, Cpu.Ca], flag => e[flag] = 0);
        });
    }

    private void AddSpecialRegisters()
    {
        // The two halves of the number change places.
        var spr = Field("spr", 10, "number of a special register");
        Set.Instruction("mfspr", $"{Rt}, {spr}", $"011111 {Rt} {spr:4-0} {spr:9-5} {339:10} 0", "Reads a special register.", e =>
            e[Rt] = ReadSpecial(e, e.NumberOf(spr)));
        Set.Instruction("mtspr", $"{spr}, {Rs}", $"011111 {Rs} {spr:4-0} {spr:9-5} {467:10} 0", "Writes a special register.", e =>
            WriteSpecial(e, e.NumberOf(spr), e[Rs]));
        foreach (var number in (int[])[Xer, Lr, Ctr])
        {
            var name = SpecialRegister(number)!.Name;
            Set.Alias("mf" + name, $"{Rt}", $"011111 {Rt} {number:5} 00000 {339:10} 0", $"Copies {name} to a register.").Preferred();
            Set.Alias("mt" + name, $"{Rs}", $"011111 {Rs} {number:5} 00000 {467:10} 0", $"Copies a register to {name}.").Preferred();
        }

        const string Time = "word of the time base, which counts steps here.";
        Set.Alias("mftb", $"{Rt}", $"011111 {Rt} {TimeBase & 31:5} {TimeBase >> 5:5} {371:10} 0", $"Reads the low {Time}").Preferred();
        Set.Alias("mftbu", $"{Rt}", $"011111 {Rt} {TimeBaseUpper & 31:5} {TimeBase >> 5:5} {371:10} 0", $"Reads the high {Time}")
            .Preferred();
        Set.Instruction("mftb", $"{Rt}, {spr}", $"011111 {Rt} {spr:4-0} {spr:9-5} {371:10} 0", $"Reads a {Time}", e =>
            e[Rt] = ReadSpecial(e, e.NumberOf(spr))).TextOnly();
        Set.Synonym("mftbl", "mftb", textOnly: true);
    }

    private Register? SpecialRegister(long number) => number switch { Xer => Cpu.Xer, Lr => Cpu.Lr, Ctr => Cpu.Ctr, _ => null };

    private Value ReadSpecial(IrBuilder e, long number) => number switch
    {
        TimeBase => e.Call(Steps).Resize(32),
        TimeBaseUpper => e.Call(Steps).Slice(32, 32),
        _ => SpecialRegister(number) is { } register ? e[register] : e.Call(PowerPcSupervisor.Refusal, resultWidth: 32),
    };

    private void WriteSpecial(IrBuilder e, long number, Value value)
    {
        if (SpecialRegister(number) is { } register)
        {
            e[register] = value;
        }
        else
        {
            e.Call(PowerPcSupervisor.Refusal, value);
        }
    }

    private void AddTraps()
    {
        var to = Field("to", 5, "mask of conditions");
        var value = Operands.Signed;
        Set.Instruction("tw", $"{to}, {Ra}, {Rb}", $"011111 {to} {Ra} {Rb} {4:10} 0", "Traps if two registers compare in some way.", e =>
            Trap(e, e.NumberOf(to), e[Ra], e[Rb]));
        Set.Instruction("twi", $"{to}, {Ra}, {value}", $"{3:6} {to} {Ra} {value}", "Traps if ra and a constant compare in some way.",
            e => Trap(e, e.NumberOf(to), e[Ra], e[value]));
        Set.Alias("trap", "", $"011111 11111 00000 00000 {4:10} 0", "Traps.").Preferred();
        foreach (var (name, bits, when) in TrapConditions)
        {
            Set.Alias($"tw{name}", $"{Ra}, {Rb}", $"011111 {bits:5} {Ra} {Rb} {4:10} 0", $"Traps if {when}.").Preferred();
            Set.Alias($"tw{name}i", $"{Ra}, {value}", $"{3:6} {bits:5} {Ra} {value}", $"Traps if {when}.").Preferred();
        }

        foreach (var (synonym, name) in TrapSynonyms)
        {
            Set.Synonym($"tw{synonym}", $"tw{name}", textOnly: true);
            Set.Synonym($"tw{synonym}i", $"tw{name}i", textOnly: true);
        }
    }

    private static void Trap(IrBuilder e, long conditions, Value a, Value b)
    {
        Value[] tests = [b.LessUnsigned(a), a.LessUnsigned(b), a.Is(b), b.LessSigned(a), a.LessSigned(b)];
        var chosen = tests.Where((_, bit) => (conditions & (1 << bit)) != 0);
        e.FaultIf(conditions == 31 ? Value.True : chosen.Aggregate(Value.False, (any, test) => any | test), PowerPcFaults.Trap);
    }
}
