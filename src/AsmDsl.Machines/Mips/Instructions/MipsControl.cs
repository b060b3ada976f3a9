using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Branches, jumps, traps and system calls.</summary>
internal sealed class MipsControl(MipsCard card) : MipsTable(card)
{
    private static readonly Value Zero = Value.Of(0, 32);

    private readonly RelativeOperand target = card.Target;

    public override void Add()
    {
        AddBranches(string.Empty, 0, string.Empty);
        AddBranches("l", 1, " Its delay slot runs only if it does.");
        AddComparingBranches();
        AddJumps();
        AddTraps();
    }

    /// <summary>A likely branch skips its delay slot when it is not taken.</summary>
    public static void Branch(InstructionBuilder e, Value isTaken, Value target, bool isLikely, Action<Value>? jump = null)
    {
        e.If(isTaken, () => (jump ?? e.Branch)(target));
        var hasSlot = e.Instruction.Instructions.HasDelaySlots;
        e.If(isLikely && hasSlot ? !isTaken : Value.False, e.Annul);
    }

    private Value Link(InstructionBuilder e) => e.Next + (Set.HasDelaySlots ? 4 : 0);

    private void AddBranches(string suffix, int likely, string note)
    {
        Compare("beq", 0x04, "are equal", (a, b) => a.Is(b));
        Compare("bne", 0x05, "differ", (a, b) => a.IsNot(b));
        Test("blez", 0x06 + (likely << 4), 0, "zero or less", value => !Zero.LessSigned(value));
        Test("bgtz", 0x07 + (likely << 4), 0, "greater than zero", Zero.LessSigned);
        Test("bltz", 0x01, likely << 1, "less than zero", value => value.IsNegative);
        Test("bgez", 0x01, (likely << 1) + 1, "zero or more", value => !value.IsNegative);
        Call("bltzal", 0x10, "less than zero", value => value.IsNegative);
        Call("bgezal", 0x11, "zero or more", value => !value.IsNegative);

        void Compare(string stem, int opcode, string when, Func<Value, Value, Value> holds)
        {
            var mnemonic = stem + suffix;
            var summary = $"Branches if the two {when}.{note}";
            Real(mnemonic, $"{Rs}, {Rt}, {target}", $"{opcode + (likely << 4):6} {Rs} {Rt} {target}", summary, e =>
                Branch(e, holds(e[Rs], e[Rt]), e[target], likely == 1));
            Pseudo(mnemonic, $"{Rs}, {Word}, {target}", summary, (emit, a) => emit.Add(mnemonic, emit.InRegister(a[1]), a[0], a[2]));
            Set.Alias(stem + "z" + suffix, $"{Rs}, {target}", $"{opcode + (likely << 4):6} {Rs} 00000 {target}",
                $"Branches if a register and zero {when}.{note}").Preferred();
        }

        void Test(string stem, int opcode, int kind, string when, Func<Value, Value> holds) =>
            Real(stem + suffix, $"{Rs}, {target}", $"{opcode:6} {Rs} {kind:5} {target}", $"Branches if a register is {when}.{note}", e =>
                Branch(e, holds(e[Rs]), e[target], likely == 1));

        void Call(string stem, int kind, string when, Func<Value, Value> holds)
        {
            var summary = $"Sets $ra, and calls a routine if a register is {when}.{note}";
            Real(stem + suffix, $"{Rs}, {target}", $"000001 {Rs} {kind + (likely << 1):5} {target}", summary, e =>
            {
                var isTaken = holds(e[Rs]);

                // MARS sets $ra only if it calls.
                e.If(Card.IsMars ? isTaken : Value.True, () => e[Cpu.Ra] = Link(e));
                Branch(e, isTaken, e[target], likely == 1, e.CallRoutine);
            });
        }
    }

    private void AddComparingBranches()
    {
        Set.Alias("b", $"{target}", $"000001 00000 00001 {target}", "Always branches.").Preferred();
        Set.Alias("bal", $"{target}", $"000001 00000 10001 {target}", "Calls a routine that a branch can reach.").Preferred();
        foreach (var (u, how) in new[] { ("", "signed"), ("u", "unsigned") })
        {
            Add("blt", "less", (emit, a) => emit.BranchOnLess(u, a[0], a[1], a[2], isLess: true));
            Add("bge", "greater or equal", (emit, a) => emit.BranchOnLess(u, a[0], a[1], a[2], isLess: false));
            Add("bgt", "greater", (emit, a) => emit.BranchOnGreater(u, a[0], a[1], a[2], isGreater: true));
            Add("ble", "less or equal", (emit, a) => emit.BranchOnGreater(u, a[0], a[1], a[2], isGreater: false));

            void Add(string stem, string when, Action<Emitter, Argument[]> expand)
            {
                var summary = $"Branches if the first is {when}, {how}.";
                Pseudo(stem + u, $"{Rs}, {Rt}, {target}", summary, expand);
                Pseudo(stem + u, $"{Rs}, {Word}, {target}", summary, expand);
            }
        }
    }

    private void AddJumps()
    {
        const string Calls = "Calls the routine at the address in a register, with the return address in $ra.";
        var far = new JumpOperand { Advice = "go there with la and jr" };
        Real("j", $"{far}", $"000010 {far}", "Jumps.", e => e.Branch(e[far]));
        Real("jal", $"{far}", $"000011 {far}", "Calls a routine, with the return address in $ra.", e =>
        {
            e[Cpu.Ra] = Link(e);
            e.CallRoutine(e[far]);
        });
        Real("jr", $"{Rs}", $"000000 {Rs} 00000 00000 00000 001000", "Jumps to the address in a register; with $ra, returns.", e =>
            JumpThrough(e, Cpu.R[0]));
        Real("jalr", $"{Rd}, {Rs}", $"000000 {Rs} 00000 {Rd} 00000 001001",
            "Calls the routine at the address in a register, with the return address in another.",
            e => JumpThrough(e, e.RegisterOf(Rd)));
        Set.Alias("jalr", $"{Rs}", $"000000 {Rs} 00000 11111 00000 001001", Calls).Preferred();

        // SPIM goes by the operand, whichever mnemonic it follows.
        Set.Alias("j", $"{Rs}", $"000000 {Rs} 00000 00000 00000 001000", "Jumps to the address in a register.").TextOnly();
        Set.Alias("jal", $"{Rs}", $"000000 {Rs} 00000 11111 00000 001001", Calls).TextOnly();
        Set.Alias("jal", $"{Rd}, {Rs}", $"000000 {Rs} 00000 {Rd} 00000 001001", Calls).TextOnly();
        Set.Alias("jr", $"{far}", $"000010 {far}", "Jumps.").TextOnly();
        Set.Alias("jalr", $"{far}", $"000011 {far}", "Calls a routine.").TextOnly();
    }

    private void JumpThrough(InstructionBuilder e, Register link)
    {
        var address = e[Rs];
        e.FaultIf((address & 3).IsNot(0), MipsFaults.MisalignedJump, address);
        if (link.Role != RegisterRole.Zero)
        {
            e[link] = Link(e);
            e.CallRoutine(address);
        }
        else if (e.RegisterOf(Rs) == Cpu.Ra)
        {
            e.FaultIf(Card.IsMars ? address.IsZero : Value.False, MipsFaults.NoCaller);
            e.Return(address);
        }
        else
        {
            e.Branch(address);
        }
    }

    private void AddTraps()
    {
        const string Stops = "Raises an exception, which stops a program that has no handler.";
        var code = ValueOperand.Unsigned("code", 10, "code");
        var detail = ValueOperand.Unsigned("detail", 10, "second code");
        var value = Card.Signed;
        var systemCall = MipsSystemCalls.ServiceFor(Cpu);
        Real("syscall", "", "000000 -------------------- 001100", "Makes the system call whose number is in $v0.", e => e.Call(systemCall));
        Real("break", $"{code}, {detail}", $"000000 {code} {detail} 001101", Stops, e =>
            e.Fault(Card.IsMars ? MipsFaults.MarsBreak : MipsFaults.OfBreak(e.NumberOf(code)))).TextOnly();
        Set.Alias("break", "", "000000 0000000000 0000000000 001101", Stops).Preferred();
        if (Card.IsMars)
        {
            var whole = ValueOperand.Unsigned("code", 20, "code");
            Set.Alias("break", $"{whole}", $"000000 {whole} 001101", Stops).Preferred();
        }
        else
        {
            Set.Alias("break", $"{code}", $"000000 {code} 0000000000 001101", Stops).Preferred();
        }

        Trap("tge", "tgei", 0, "greater or equal, signed", (a, b) => !a.LessSigned(b));
        Trap("tgeu", "tgeiu", 1, "greater or equal, unsigned", (a, b) => !a.LessUnsigned(b));
        Trap("tlt", "tlti", 2, "less, signed", (a, b) => a.LessSigned(b));
        Trap("tltu", "tltiu", 3, "less, unsigned", (a, b) => a.LessUnsigned(b));
        Trap("teq", "teqi", 4, "equal to the second", (a, b) => a.Is(b));
        Trap("tne", "tnei", 6, "not equal to the second", (a, b) => a.IsNot(b));

        void Trap(string mnemonic, string immediate, int kind, string when, Func<Value, Value, Value> holds)
        {
            var summary = $"Raises an exception if the first is {when}.";
            Set.Alias(mnemonic, $"{Rs}, {Rt}", $"000000 {Rs} {Rt} 0000000000 110 {kind:3}", summary).Preferred();
            Real(mnemonic, $"{Rs}, {Rt}, {code}", $"000000 {Rs} {Rt} {code} 110 {kind:3}", summary, e =>
                e.FaultIf(holds(e[Rs], e[Rt]), MipsFaults.OfTrap(e.NumberOf(code)))).TextOnly();
            Real(immediate, $"{Rs}, {value}", $"000001 {Rs} 01 {kind:3} {value}", summary, e =>
                e.FaultIf(holds(e[Rs], e[value]), MipsFaults.OfTrap(0)));
        }
    }
}
