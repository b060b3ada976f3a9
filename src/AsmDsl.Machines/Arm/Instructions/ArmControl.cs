using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>Branches, calls, system calls, the status register and hints.</summary>
internal sealed class ArmControl(ArmMachine machine, ArmOperands operands) : ArmTable(machine, operands)
{
    // In the field of msr: the bit for the saved register, and the one for the flags' byte.
    private const int Saved = 0b10000, FlagsByte = 0b01000;

    public override void Add()
    {
        AddBranches();
        AddTraps();
        AddStatus();
        AddHints();
        AddCoprocessors();
    }

    /// <summary>The names of a status register with some of its four bytes. Their letters may come in any order.</summary>
    private static IEnumerable<(string, int)> WithBytes(string name, int bits)
    {
        for (var index = 3; index >= 0; index--)
        {
            if ((bits & (1 << index)) == 0)
            {
                var longer = (Name: name + "cxsf"[index], Bits: bits | (1 << index));
                yield return longer;
                foreach (var more in WithBytes(longer.Name, longer.Bits))
                {
                    yield return more;
                }
            }
        }
    }

    private static IEnumerable<(string Word, int Bits)> Numbered(string prefix) =>
        Enumerable.Range(0, 16).Select(number => (prefix + Numerals.Decimal(number), number));

    private void AddBranches()
    {
        const string Calls = "Calls a routine, leaving the address of the next instruction in lr.";
        var target = new BranchOperand();
        var rm = new RegisterOperand("rm", 4, Cpu.Integer, "the register that holds the address");
        var callee = Plain("rm", "the register that holds the address");

        Instruction("b", $"{target}", $"{Cond} 1010 {target}", "Branches. A branch to itself halts.", e =>
        {
            if (e[target].Constant == e.Here.Constant)
            {
                e.Halt(0);
            }
            else
            {
                Jump(e, e[target], isReturn: false);
            }
        });
        Instruction("bl", $"{target}", $"{Cond} 1011 {target}", Calls, e => Call(e, e[target]));
        Instruction("bx", $"{rm}", $"{Cond} 0001 0010 1111 1111 1111 0001 {rm}", "Jumps to the address in a register. bx lr returns.", e =>
        {
            RequireArmTarget(e, Read(e, rm));
            Jump(e, Read(e, rm), isReturn: e.IndexOf(rm) == ArmCpu.LrNumber);
        });
        Instruction("blx", $"{callee}", $"{Cond} 0001 0010 1111 1111 1111 0011 {callee}", Calls, e =>
        {
            RequireArmTarget(e, e[callee]);
            Call(e, e[callee]);
        });

        // There is no Thumb code to change to, and a linker makes this same change for a routine in ARM code.
        Alias("blx", $"{target}", $"{Cond} 1011 {target}", Calls).TextOnly();
    }

    private void Call(InstructionBuilder e, Value target)
    {
        e[Cpu.Lr] = e.Next;
        e.CallRoutine(target);
    }

    private void AddTraps()
    {
        var number = ImmediateOperand.Of("number", 24, "24-bit number");
        Instruction("svc", $"{number}", $"{Cond} 1111 {number}", "Calls the operating system.", e =>
            Machine.SupervisorCall(e, (int)e.NumberOf(number)));
        Set.Synonym("swi", "svc");

        var note = ImmediateOperand.Of("number", 16, "16-bit number");
        Trap("bkpt", "0001 0010", "0111", "Stops at a breakpoint, which is a fault here.", ArmFaults.Breakpoint);
        Trap("udf", "0111 1111", "1111", "Faults as an undefined instruction.", ArmFaults.Undefined);

        void Trap(string mnemonic, string high, string low, string summary, FaultSite fault)
        {
            Set.Instruction(mnemonic, $"{note}", $"1110 {high} {note:15-4} {low} {note:3-0}", summary, e => e.Fault(fault));
            Set.Alias(mnemonic, "", $"1110 {high} 000000000000 {low} 0000", summary);
        }
    }

    private void AddStatus()
    {
        var rd = Plain("rd", "the destination register");
        var rn = Plain("rn", "the source register");
        var whole = new WordOperand("psr", 1, "cpsr, apsr or spsr", () =>
            [("cpsr", 0), ("apsr", 0), ("cpsr_all", 0), ("spsr", 1), ("spsr_all", 1)]);
        var fields = new WordOperand("psr", 5, "a status register and its fields, such as cpsr_f", () =>
        [
            .. WithBytes("cpsr_", 0), .. WithBytes("spsr_", Saved), ("cpsr", 0b1001), ("cpsr_all", 0b1001), ("spsr", Saved | 0b1001),
            ("spsr_all", Saved | 0b1001), ("cpsr_flg", FlagsByte), ("apsr", FlagsByte), ("apsr_nzcvq", FlagsByte),
        ]);
        var constant = Operands.Rotated;

        Instruction("mrs", $"{rd}, {whole}", $"{Cond} 00010 {whole} 00 1111 {rd} 000000000000", "Reads a status register.", e =>
        {
            e.FaultIf(e[whole].IsNot(0), ArmFaults.Privileged);
            e[rd] = e[Cpu.Cpsr];
        }).TextOnly();
        const string Writes = "Writes a status register. In user mode only the flags change.";
        Instruction("msr", $"{fields}, {rn}", $"{Cond} 00010 {fields:4} 10 {fields:3-0} 1111 00000000 {rn}", Writes, e =>
            Write(e, e[rn])).TextOnly();
        Instruction("msr", $"{fields}, {constant}", $"{Cond} 00110 {fields:4} 10 {fields:3-0} 1111 {constant}", Writes, e =>
            Write(e, e[constant])).TextOnly();

        Alias("mrs", $"{rd}, apsr", $"{Cond} 00010 0 00 1111 {rd} 000000000000", "Reads the flags into the top bits of a register.")
            .Named("MrsApsr");
        Alias("msr", $"apsr_nzcvq, {rn}", $"{Cond} 00010 0 10 1000 1111 00000000 {rn}", "Sets the flags from the top bits of a register.")
            .Named("MsrApsr");

        void Write(InstructionBuilder e, Value value)
        {
            if ((e.NumberOf(fields) & Saved) != 0)
            {
                e.Fault(ArmFaults.Privileged);
            }
            else if ((e.NumberOf(fields) & FlagsByte) != 0)
            {
                e[Cpu.Cpsr] = value;
            }
        }
    }

    private void AddHints()
    {
        const string Head = "0011 0010 0000 1111 0000";
        Instruction("nop", "", $"{Cond} {Head} 00000000", "Does nothing.", _ => { });
        const string Hints = "Is a hint about waiting, which does nothing here.";
        Instruction("yield", "", $"{Cond} {Head} 00000001", Hints, _ => { }).TextOnly();
        Instruction("wfe", "", $"{Cond} {Head} 00000010", Hints, _ => { }).TextOnly();
        Instruction("wfi", "", $"{Cond} {Head} 00000011", "Waits for an interrupt. None ever comes, so it halts.", e =>
            e.Halt()).TextOnly();
        Instruction("sev", "", $"{Cond} {Head} 00000100", Hints, _ => { }).TextOnly();

        const string Orders = "Orders accesses to memory, which are always in order here.";
        var scope = new WordOperand("scope", 4, "a scope such as sy or ish", () =>
            [("sy", 15), ("st", 14), ("ish", 11), ("ishst", 10), ("nsh", 7), ("osh", 3)]);
        string[] barriers = ["dsb", "dmb", "isb"];
        for (var i = 0; i < barriers.Length; i++)
        {
            Set.Instruction(barriers[i], $"{scope}", $"1111 0101 0111 1111 1111 0000 01 {i:2} {scope}", Orders, _ => { }).TextOnly();
            Set.Alias(barriers[i], "", $"1111 0101 0111 1111 1111 0000 01 {i:2} 1111", Orders).TextOnly();
        }

        // Unified source may have these for the sake of Thumb.
        var condition = new NameOperand("cond", "the condition of the next instructions");
        foreach (var pattern in "it itt ite ittt itte itet itee itttt ittte ittet ittee itett itete iteet iteee".Split(' '))
        {
            Set.Directive(pattern, $"{condition}", "Makes nothing, since each ARM instruction has its own condition.", (_, _) => { })
                .TextOnly();
        }
    }

    // Start-up code for boards has these. It can be assembled and checked, but not run.
    private void AddCoprocessors()
    {
        // Coprocessors 10 and 11 are VFP.
        var unit = new WordOperand("coprocessor", 4, "a coprocessor such as p15", () =>
            [.. Numbered("p").Where(each => each.Bits is not (10 or 11))]);
        var crn = new WordOperand("crn", 4, "a coprocessor's register", () => [.. Numbered("c"), .. Numbered("cr")]);
        var crm = new WordOperand("crm", 4, "a coprocessor's register", () => [.. Numbered("c"), .. Numbered("cr")]);
        var first = ImmediateOperand.Of("opcode1", 3, "first opcode");
        var second = ImmediateOperand.Of("opcode2", 3, "second opcode");
        var rt = Operands.Rd;
        Move("mcr", l: 0, "Writes a coprocessor's register, which is a fault here.");
        Move("mrc", l: 1, "Reads a coprocessor's register, which is a fault here.");

        void Move(string mnemonic, int l, string summary)
        {
            Instruction(mnemonic, $"{unit}, {first}, {rt}, {crn}, {crm}, {second}",
                $"{Cond} 1110 {first} {l:1} {crn} {rt} {unit} {second} 1 {crm}", summary, e => e.Fault(ArmFaults.NoCoprocessor)).TextOnly();
            Alias(mnemonic, $"{unit}, {first}, {rt}, {crn}, {crm}", $"{Cond} 1110 {first} {l:1} {crn} {rt} {unit} 000 1 {crm}", summary)
                .TextOnly();
        }
    }
}
