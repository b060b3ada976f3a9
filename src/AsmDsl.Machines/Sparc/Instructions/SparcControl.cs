using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>Branches, calls, traps, windows and state registers.</summary>
internal sealed class SparcControl(SparcMachine machine, SparcOperands operands) : SparcTable(machine, operands)
{
    private const int Always = 0b1000;

    // By the cond field. The upper eight are the opposites of the lower.
    private static readonly (string Suffix, string When)[] Conditions =
    [
        ("n", "never"),
        ("e", "if equal"),
        ("le", "if less or equal, signed"),
        ("l", "if less, signed"),
        ("leu", "if less or equal, unsigned"),
        ("cs", "if the carry is set (less, unsigned)"),
        ("neg", "if negative"),
        ("vs", "on overflow"),
        ("a", "always"),
        ("ne", "if not equal"),
        ("g", "if greater, signed"),
        ("ge", "if greater or equal, signed"),
        ("gu", "if greater, unsigned"),
        ("cc", "if the carry is clear (greater or equal, unsigned)"),
        ("pos", "if not negative"),
        ("vc", "unless there was overflow"),
    ];

    private static readonly (string Synonym, string Suffix)[] Synonyms =
        [("", "a"), ("z", "e"), ("eq", "e"), ("nz", "ne"), ("lu", "cs"), ("geu", "cc"), ("gt", "g"), ("lt", "l")];

    /// <summary>The meaning of a conditional branch, on the integer or the floating-point condition codes.</summary>
    public static void Branch(InstructionBuilder e, SparcOperands operands, int cond, Value isTaken)
    {
        e.BranchIf(isTaken, e[operands.Target]);
        if (e[operands.Annul])
        {
            e.If(cond == Always ? Value.True : !isTaken, e.Annul);
        }
    }

    public override void Add()
    {
        AddConditionals();
        AddJumps();
        AddWindows();
        AddState();
    }

    private Value Holds(IrBuilder e, int cond)
    {
        var test = (cond & 7) switch
        {
            0 => Value.False,
            1 => e[Cpu.Z],
            2 => e[Cpu.Z] | (e[Cpu.N] ^ e[Cpu.V]),
            3 => e[Cpu.N] ^ e[Cpu.V],
            4 => e[Cpu.C] | e[Cpu.Z],
            5 => e[Cpu.C],
            6 => e[Cpu.N],
            _ => e[Cpu.V],
        };
        return cond < Always ? test : !test;
    }

    private void AddConditionals()
    {
        var annul = Operands.Annul;
        var target = Operands.Target;
        var trap = Operands.Trap;
        for (var i = 0; i < Conditions.Length; i++)
        {
            var cond = i;
            var (suffix, when) = Conditions[i];
            Set.Instruction("b" + suffix, $"{annul} {target}", $"00 {annul} {cond:4} 010 {target}",
                $"Branches {when}, after the delay slot.", e => Branch(e, Operands, cond, Holds(e, cond)));
            Set.Instruction("t" + suffix, $"{trap}", $"10 - {cond:4} 111010 {trap}", $"Traps {when}.", e =>
                e.If(Holds(e, cond), () => Machine.Trap(e, e[trap] & 127)));
        }

        foreach (var (synonym, suffix) in Synonyms)
        {
            var isRare = synonym is "eq" or "gt" or "lt";
            Set.Synonym("b" + synonym, "b" + suffix, isRare);
            Set.Synonym("t" + synonym, "t" + suffix, isRare);
        }
    }

    private void AddJumps()
    {
        const string Calls = "Calls a routine after the delay slot, leaving its own address in %o7.";
        var target = new CallTarget();
        var arguments = ValueOperand.Any("arguments", "the number of argument registers, which is ignored");
        Set.Instruction("call", $"{target}", $"01 {target}", Calls, e =>
        {
            e[Cpu.O7] = e.Here;
            e.CallRoutine(e[target]);
        });
        Set.Alias("call", $"{target}, {arguments}", $"01 {target}", Calls).TextOnly();
        Set.Alias("call", $"{Address}", $"10 01111 111000 {Address}", Calls);
        Set.Alias("call", $"{Address}, {arguments}", $"10 01111 111000 {Address}", Calls).TextOnly();

        const string Jumps = "Jumps after the delay slot, leaving its own address in a register.";
        Set.Instruction("jmpl", $"{Address}, {Rd}", $"10 {Rd} 111000 {Address}", Jumps, JumpAndLink);
        Set.Alias("jmpl", $"[{Address}], {Rd}", $"10 {Rd} 111000 {Address}", Jumps).TextOnly();
        Set.Alias("jmpl", $"{Rs1}, {Source}, {Rd}", $"10 {Rd} 111000 {Rs1} {Source}", Jumps).TextOnly();

        // To a real processor this is one more unimp.
        var bits = Operands.Const22;
        Set.Instruction(".builtin", $"{bits}", $"00 11111 000 {bits}",
            "Does the work of a function of the built-in library.", Builtin).SpecialCase().TextOnly();
        Set.Instruction("unimp", $"{bits}", $"00 ----- 000 {bits}", "Traps as an illegal instruction.", e =>
            e.Fault(SparcFaults.Unimplemented));
        Set.Alias("unimp", "", "00 00000 000 0000000000000000000000", "Traps as an illegal instruction.");
    }

    private void Builtin(InstructionBuilder e)
    {
        if (Machine.Linking is CLibrary && CLibrary.ServiceFor(e.NumberOf(Operands.Const22), Machine.CConvention) is { } service)
        {
            e.Call(service);
        }
        else
        {
            e.Fault(SparcFaults.Unimplemented);
        }
    }

    private void JumpAndLink(InstructionBuilder e)
    {
        var target = e[Address];
        e.FaultIf((target & 3).IsNot(0), SparcFaults.MisalignedJump, target);
        e[Rd] = e.Here;

        // A return goes 8 past %o7 or %i7, or 12 past when it skips the size of a structure. Bit 13 marks the offset as a constant.
        var baseRegister = e.BitsOf(Address) >> 14;
        var offset = e.BitsOf(Address) & 0x3FFF;
        var isReturn = baseRegister is 15 or 31 && offset is 0x2008 or 0x200C;
        if (e.RegisterOf(Rd) == Cpu.O7)
        {
            e.CallRoutine(target);
        }
        else if (isReturn)
        {
            e.Return(target);
        }
        else
        {
            e.Branch(target);
        }
    }

    private void AddWindows()
    {
        Set.Instruction("save", $"{Rs1}, {Source}, {Rd}", $"10 {Rd} 111100 {Rs1} {Source}",
            "Adds, and puts the sum in a new register window.", Save);
        Set.Instruction("restore", $"{Rs1}, {Source}, {Rd}", $"10 {Rd} 111101 {Rs1} {Source}",
            "Adds, and puts the sum in the caller's register window.", Restore);
        Set.Instruction("rett", $"{Address}", $"10 ----- 111001 {Address}",
            "Returns from a trap, in the delay slot of a jump. Privileged.", ReturnFromTrap);
    }

    private void Save(InstructionBuilder e)
    {
        var sum = e[Rs1] + e[Source];
        var caller = e[Cpu.Window];
        var window = Cpu.Turn(caller, -1);
        e.If(Cpu.IsInvalid(e, window), () => Machine.WindowOverflow(e));
        e[Cpu.Window] = window;
        e[Cpu.CallerWindow] = caller;
        e[Rd] = sum;
    }

    private void Restore(InstructionBuilder e)
    {
        var sum = e[Rs1] + e[Source];
        var window = e[Cpu.CallerWindow];
        e.If(Cpu.IsInvalid(e, window), () => Machine.WindowUnderflow(e));
        Cpu.EnterWindow(e, window);
        e[Rd] = sum;
    }

    private void ReturnFromTrap(InstructionBuilder e)
    {
        var target = e[Address];
        var window = e[Cpu.CallerWindow];
        RequireSupervisor(e);
        e.FaultIf(e[Cpu.TrapsEnabled], SparcFaults.Illegal);
        e.If(Cpu.IsInvalid(e, window), () => Machine.WindowUnderflow(e));
        e.FaultIf((target & 3).IsNot(0), SparcFaults.MisalignedJump, target);
        Cpu.EnterWindow(e, window);
        e[Cpu.Supervisor] = e[Cpu.PreviousSupervisor];
        e[Cpu.TrapsEnabled] = Value.True;
        e.Branch(target);
    }

    private void AddState()
    {
        var state = Operands.State;
        Set.Instruction("rd", $"{state}, {Rd}", $"10 {Rd} 1010 {state} --------------",
            "Reads a state register. All but %y are privileged.", e => WithState(e, register => e[Rd] = e[register]));
        Set.Instruction("wr", $"{Rs1}, {Source}, {state}", $"10 {state:4-0} 1100 {state:6-5} {Rs1} {Source}",
            "Writes the exclusive or of two operands to a state register.", e =>
            WithState(e, register => WriteState(e, register, e[Rs1] ^ e[Source])));
    }

    private void WithState(InstructionBuilder e, Action<Register> use)
    {
        if (Cpu.State[e.IndexOf(Operands.State)] is not { } register)
        {
            e.Fault(SparcFaults.Illegal);
            return;
        }

        if (register != Cpu.Y)
        {
            RequireSupervisor(e);
        }

        use(register);
    }

    private void WriteState(IrBuilder e, Register register, Value value)
    {
        if (register == Cpu.Psr)
        {
            e.FaultIf(!(value & 31).LessUnsigned(Cpu.Windows), SparcFaults.Illegal);
        }
        else if (register == Cpu.Wim)
        {
            value &= (long)Bits.Mask(Cpu.Windows);
        }
        else if (register == Cpu.Tbr)
        {
            // The low bits hold the type of the last trap, and cannot be written.
            value = value.WithLow(e[register].Resize(12));
        }

        e[register] = value;
    }

    /// <summary>The target of a call. As in GNU as, a constant that fits 13 bits is left for the jmpl form to take.</summary>
    private sealed class CallTarget() : RelativeOperand("target", 30, RelativeTo.Instruction, 4, 32, "the routine")
    {
        public override object? Read(Scanner scanner) => base.Read(scanner) is Expr target && !LeavesToLaterForm(target) ? target : null;

        public override bool LeavesToLaterForm(Expr value) => value is NumberExpr { Value: >= -4096 and <= 4095 };

        // The mask changes no address, but keeps a small one from reading back as the other form.
        public override string Format(long value, Disassembler disassembler)
        {
            var text = base.Format(value, disassembler);
            return value <= 4095 && char.IsDigit(text[0]) ? $"(. & 0) + {text}" : text;
        }
    }
}
