using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>Loads and stores, of one register and of many.</summary>
internal sealed class ArmLoads(ArmMachine machine, ArmOperands operands, ArmDataProcessing data) : ArmTable(machine, operands)
{
    private const int FramePointer = 11;

    private readonly RegisterOperand rt = new("rt", 4, machine.Cpu.Integer, "the register to load or store");
    private readonly RegisterOperand part = new ArmRegisterOperand("rt", machine.Cpu, "the register to load or store");
    private readonly ValueOperand literal =
        new ImmediateOperand("value", 0, long.MinValue, long.MaxValue, "any 32-bit value or address") { IsNeverRegister = true };

    public override void Add()
    {
        Word("ldr", b: 0, l: 1, rt, "Loads a word.");
        Word("str", b: 0, l: 0, rt, "Stores a word.");
        Word("ldrb", b: 1, l: 1, part, "Loads a byte, with zeros above it.");
        Word("strb", b: 1, l: 0, part, "Stores the low byte of a register.");

        Half("ldrh", l: 1, 0b01, part, "Loads a halfword, with zeros above it.", (e, at) => e[part] = Load(e, at, 2).Resize(32));
        Half("ldrsb", l: 1, 0b10, part, "Loads a byte, and extends its sign.", (e, at) => e[part] = Load(e, at, 1).SignExtend(32));
        Half("ldrsh", l: 1, 0b11, part, "Loads a halfword, and extends its sign.", (e, at) => e[part] = Load(e, at, 2).SignExtend(32));
        Half("strh", l: 0, 0b01, part, "Stores the low half of a register.", (e, at) => e.Store(Cpu.Memory, at, e[part].Resize(16)));

        AddPairs();
        AddLiterals();
        AddMultiples();
        AddAtomics();

        var address = Operands.WordAddress;
        Set.Instruction("pld", $"{address}",
            $"1111 01 {address:13} {address:19} {address:12} 1 {address:18} 1 {address:17-14} 1111 {address:11-0}",
            "Hints that an address will be read, which does nothing here.", _ => { }).TextOnly();
    }

    private Value Load(IrBuilder e, Value address, int bytes = 4) => e.Load(Cpu.Memory, address, bytes);

    private void Word(string mnemonic, int b, int l, RegisterOperand register, string summary)
    {
        var address = Operands.WordAddress;
        var form = Instruction(mnemonic, $"{register}, {address}",
            $"{Cond} 01 {address:13} {address:19} {address:12} {b:1} {address:18} {l:1} {address:17-14} {register} {address:11-0}",
            summary, e => Transfer(e, address)).SuffixMayFollow(mnemonic.Substring(0, 3));
        if (l == 1)
        {
            form.Checking(statement => CheckWriteBack(statement, register, address, count: 1));
        }

        var user = Operands.UserAddress;
        Instruction(mnemonic + "t", $"{register}, {user}",
            $"{Cond} 01 {user:13} 0 {user:12} {b:1} 1 {l:1} {user:17-14} {register} {user:11-0}",
            $"Does what {mnemonic} does, with the rights of user mode.", e => Transfer(e, user))
            .SuffixMayFollow(mnemonic.Substring(0, 3)).TextOnly();

        void Transfer(InstructionBuilder e, AddressOperand operand)
        {
            var bytes = b == 1 ? 1 : 4;
            if (l == 0)
            {
                operand.Access(e, at => e.Store(Cpu.Memory, at, Read(e, register).Resize(8 * bytes)));
            }
            else if (e.IndexOf(register) == ArmCpu.PcNumber)
            {
                operand.Access(e, at => JumpThrough(e, Load(e, at), isReturn: operand.BaseOf(e) == ArmCpu.SpNumber));
            }
            else
            {
                operand.Access(e, at => e[register] = Load(e, at, bytes).Resize(32));
            }
        }
    }

    private void JumpThrough(InstructionBuilder e, Value target, bool isReturn)
    {
        RequireArmTarget(e, target);
        Jump(e, target, isReturn);
    }

    private Form Half(string mnemonic, int l, int kind, RegisterOperand register, string summary, Action<InstructionBuilder, Value> access)
    {
        var address = Operands.HalfAddress;
        var form = Instruction(mnemonic, $"{register}, {address}", HalfBits(l, kind, register), summary, e =>
            address.Access(e, at => access(e, at))).SuffixMayFollow(mnemonic.Substring(0, 3));
        return l == 1 ? form.Checking(statement => CheckWriteBack(statement, register, address, count: 1)) : form;
    }

    private Pattern HalfBits(int l, int kind, RegisterOperand register)
    {
        var at = Operands.HalfAddress;
        return $"{Cond} 000 {at:15} {at:8} {at:9} {at:14} {l:1} {at:13-10} {register} {at:7-4} 1 {kind:2} 1 {at:3-0}";
    }

    private Problem? CheckWriteBack(in Statement statement, RegisterOperand first, AddressOperand address, int count)
    {
        var moved = (int?)AddressOperand.WrittenBack(statement[address])?.Value;
        if (moved - RegisterIn(statement, first) is not { } index || index < 0 || index >= count)
        {
            return null;
        }

        var name = Cpu.Integer.NameOf(moved!.Value);
        return Illegal($"{statement.Form.Mnemonic} cannot both load {name} and write the address back to it; use another register for one");
    }

    private void AddPairs()
    {
        var address = Operands.HalfAddress;
        var first = new PairOperand(Cpu);
        var second = new RegisterOperand("rt2", 0, Cpu.Integer, "the register after the first");
        Pair("ldrd", 0b10, "Loads two words, into an even register and the next.", (e, at) =>
        {
            Value[] words = [Load(e, at), Load(e, at + 4)];
            e[first] = words[0];
            e[Cpu.R[e.IndexOf(first) + 1]] = words[1];
        });
        Pair("strd", 0b11, "Stores two words, from an even register and the next.", (e, at) =>
        {
            e.Store(Cpu.Memory, at, e[first]);
            e.Store(Cpu.Memory, at + 4, e[Cpu.R[e.IndexOf(first) + 1]]);
        });

        void Pair(string mnemonic, int kind, string summary, Action<InstructionBuilder, Value> access)
        {
            var loaded = kind == 0b10 ? 2 : 0;
            Alias(mnemonic, $"{first}, {second}, {address}", HalfBits(0, kind, first), summary)
                .SuffixMayFollow(mnemonic.Substring(0, 3)).TextOnly()
                .Checking(statement => RegisterIn(statement, second) - RegisterIn(statement, first) is null or 1
                    ? CheckWriteBack(statement, first, address, loaded)
                    : Illegal($"the second register of {mnemonic} must be the one after the first"));
            Half(mnemonic, l: 0, kind, first, summary, (e, at) =>
            {
                RequireAligned(e, at);
                access(e, at);
            }).Checking(statement => CheckWriteBack(statement, first, address, loaded));
        }
    }

    private void AddLiterals()
    {
        Literal("ldr", rt, Operands.WordAddress).Named("LdrLiteral");
        Literal("ldrb", part, Operands.WordAddress).TextOnly();
        foreach (var mnemonic in (string[])["ldrh", "ldrsb", "ldrsh"])
        {
            Literal(mnemonic, part, Operands.HalfAddress).TextOnly();
        }

        foreach (var mnemonic in (string[])["str", "strb", "strh"])
        {
            var reason = $"{mnemonic} cannot take =; load the address into a register with ldr =, and store through that register";
            Refuse(mnemonic, $"{rt}, ={literal}", literal, reason);
        }
    }

    private Form Literal(string mnemonic, RegisterOperand register, AddressOperand address)
    {
        const string Summary = "Puts any 32-bit value in a register: by mov or mvn if it allows that, otherwise from a literal pool.";
        var load = Set.Find(mnemonic)![0];
        return Synthetic(mnemonic, $"{register}, ={literal}", Summary, (layout, s) =>
            layout.Add(data.MoveOf(s, s[register], s[literal]) ?? Become(load, s, s[register], FromPool(layout, s[literal]))))
            .SuffixMayFollow("ldr");

        Argument FromPool(Layout layout, Argument value) => address.At(value with { Payload = ArmPool.Word(layout, value) });
    }

    private void AddMultiples()
    {
        var mask = new RegisterListOperand(Cpu.Integer, 16, 16);
        var modes = new ModeTable("RegisterList", [new Mode("FromMask", $"{mask}", $"{mask}", "a list of registers", e => e[mask])]);
        var list = new ModeOperand("registers", 16, modes, "a list of registers in braces");
        var rn = Plain("rn", "the base register");
        var back = new FlagOperand("writeBack", "!", "whether the base register moves past the words");

        Stack("push", "100 1 0 0 1 0", "Pushes registers, with the lowest at the lowest address.", "0101 0010 1101", "str");
        Stack("pop", "100 0 1 0 1 1", "Pops registers, the lowest first. Popping pc returns.", "0100 1001 1101", "ldr");

        // Each way through memory has a second name for the kind of stack that it pops, and a third for the kind that it pushes.
        Multiple("ia", p: 0, u: 1, "fd", "ea", "from the address in a register upwards");
        Multiple("ib", p: 1, u: 1, "ed", "fa", "from one word above the address in a register upwards");
        Multiple("da", p: 0, u: 0, "fa", "ed", "that end at the address in a register");
        Multiple("db", p: 1, u: 0, "ea", "fd", "that end just below the address in a register");
        Set.Synonym("ldm", "ldmia");
        Set.Synonym("stm", "stmia");

        void Multiple(string way, int p, int u, string popped, string pushed, string where)
        {
            One("ldm", l: 1, popped, $"Loads registers from the words {where}.");
            One("stm", l: 0, pushed, $"Stores registers in the words {where}.");

            void One(string stem, int l, string stack, string summary)
            {
                Instruction(stem + way, $"{rn}{back}, {list}", $"{Cond} 100 {p:1} {u:1} 0 {back} {l:1} {rn} {list}", summary, e =>
                    TransferAll(e, e.IndexOf(rn), (long)e.BitsOf(list), new(Before: p == 1, Up: u == 1, e[back], Loads: l == 1)))
                    .SuffixMayFollow(stem);
                Instruction(stem + way, $"{rn}{back}, {list}^", $"{Cond} 100 {p:1} {u:1} 1 {back} {l:1} {rn} {list}",
                    "Transfers the registers of user mode, or returns from an exception. Privileged.", e => e.Fault(ArmFaults.Privileged))
                    .SuffixMayFollow(stem).TextOnly();
                Set.Synonym(stem + stack, stem + way);
            }
        }

        // With one register, GNU as makes these a plain store or load. It will not store sp that way.
        void Stack(string mnemonic, string bits, string summary, string singleBits, string plain)
        {
            var single = new Form(FormKind.Alias, mnemonic, $"{Cond}{rt}", $"{Cond} {singleBits} {rt} 000000000100", summary);
            Alias(mnemonic, $"{list}", $"{Cond} {bits} 1101 {list}", summary).Preferred().Substituting((statement, _) =>
            {
                var listed = statement[list].Payload is ModeUse { Parts: [{ Number: { } number }] } && number >> 16 == 0 ? number : 0;
                return RegisterSetOperand.NumbersIn(listed) is [var only] && (only != ArmCpu.SpNumber || plain == "ldr")
                    ? Become(single, statement, statement[list] with { Payload = new RegisterExpr(Cpu.Integer, only) })
                    : null;
            });
        }
    }

    private void TransferAll(InstructionBuilder e, int rn, long mask, BlockTransfer how)
    {
        var numbers = RegisterSetOperand.NumbersIn(mask);
        var start = e[Cpu.R[rn]];
        var lowest = how.LowestOffset(numbers.Length);
        RequireAligned(e, start);

        var loaded = new Value[numbers.Length];
        for (var i = 0; i < numbers.Length; i++)
        {
            var address = start + (lowest + (4 * i));
            if (how.Loads)
            {
                loaded[i] = Load(e, address);
            }
            else
            {
                e.Store(Cpu.Memory, address, Operands.Read(e, numbers[i]));
            }
        }

        if (how.Loads && numbers[numbers.Length - 1] == ArmCpu.PcNumber)
        {
            JumpThrough(e, loaded[numbers.Length - 1], isReturn: rn is ArmCpu.SpNumber or FramePointer);
        }

        if (how.WritesBack)
        {
            e[Cpu.R[rn]] = start + how.Movement(numbers.Length);
        }

        for (var i = 0; how.Loads && i < numbers.Length && numbers[i] != ArmCpu.PcNumber; i++)
        {
            e[Cpu.R[numbers[i]]] = loaded[i];
        }
    }

    // One thread runs, so an exclusive store fails only for want of an exclusive load before it.
    private void AddAtomics()
    {
        var rn = Plain("rn", "the register that holds the address");
        var rd = Plain("rd", "the destination register");
        Swap("swp", b: 0, 4, "word");
        Swap("swpb", b: 1, 1, "byte");
        Exclusive("", 0b00, 4, "word");
        Exclusive("b", 0b10, 1, "byte");
        Exclusive("h", 0b11, 2, "halfword");
        Set.Instruction("clrex", "", "1111 0101 0111 1111 1111 0000 0001 1111", "Forgets the last exclusive load.", e =>
            e[Cpu.Exclusive] = 0).TextOnly();

        void Swap(string mnemonic, int b, int bytes, string unit) => Instruction(
            mnemonic, $"{rd}, {part}, [{rn}]", $"{Cond} 00010 {b:1} 00 {rn} {rd} 0000 1001 {part}",
            $"Loads a {unit}, and stores another in its place.", e =>
            {
                RequireAligned(e, e[rn], bytes);
                var old = Load(e, e[rn], bytes);
                e.Store(Cpu.Memory, e[rn], e[part].Resize(8 * bytes));
                e[rd] = old.Resize(32);
            }).SuffixMayFollow("swp");

        void Exclusive(string size, int code, int bytes, string unit)
        {
            Instruction("ldrex" + size, $"{part}, [{rn}]", $"{Cond} 00011 {code:2} 1 {rn} {part} 1111 1001 1111",
                $"Loads a {unit}, and marks its address for an exclusive store.", e =>
                {
                    var address = e[rn];
                    RequireAligned(e, address, bytes);
                    e[part] = Load(e, address, bytes).Resize(32);
                    e[Cpu.Exclusive] = Value.Concat(Value.True, address);
                });
            Instruction("strex" + size, $"{rd}, {part}, [{rn}]", $"{Cond} 00011 {code:2} 0 {rn} {rd} 1111 1001 {part}",
                $"Stores a {unit} if its address is still marked, and gives 0 if it did and 1 if not.", e =>
                {
                    var isMarked = e[Cpu.Exclusive].Is(Value.Concat(Value.True, e[rn]));
                    e.If(isMarked, () => e.Store(Cpu.Memory, e[rn], e[part].Resize(8 * bytes)));
                    e[Cpu.Exclusive] = 0;
                    e[rd] = (!isMarked).Resize(32);
                });
        }
    }
}
