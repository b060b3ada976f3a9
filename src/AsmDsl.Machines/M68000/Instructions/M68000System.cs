using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>The instructions that reach the status register, need the supervisor state, or raise exceptions.</summary>
internal sealed class M68000System(M68000Machine machine) : M68000Table(machine)
{
    private static readonly Service StartTracing = new("start tracing", _ => { }) { IsInvisible = true };

    private static readonly Service Stop =
        new("stop", state => ((M68000Environment)state.Environment).Stop(state)) { Halts = Halting.Sometimes };

    private static readonly Service StopMasked = new(Stop.Name, Stop.Run) { Halts = Halting.Always };

    public override void Add()
    {
        AddStatusMoves();
        AddStatusLogic("AND", "0010", "Clears", "clear", (a, b) => a & b);
        AddStatusLogic("OR", "0000", "Sets", "set", (a, b) => a | b);
        AddStatusLogic("EOR", "1010", "Flips", "set", (a, b) => a ^ b);
        AddSupervisor();
        AddTraps();
    }

    private void RequireSupervisor(IrBuilder e) => e.FaultIf(!e[Cpu.Supervisor], M68000Faults.Privileged);

    /// <summary>Loads CCR or SR. Tracing starts with a call, as <see cref="Machine.TraceFlag"/> asks.</summary>
    private void Load(IrBuilder e, Register status, Value bits)
    {
        e[status] = bits;
        e.If(status == Cpu.Sr ? bits[15] : Value.False, () => e.Call(StartTracing));
    }

    /// <summary>Lets text write a form under other mnemonics too.</summary>
    private void Also(Form form, params string[] mnemonics) =>
        Array.ForEach(mnemonics, mnemonic => Set.Alias(mnemonic, form.Syntax, form.Pattern!, form.Summary).TextOnly());

    private void AddStatusMoves()
    {
        var source = Source(Size.Word, ModeSet.Data);
        var destination = Destination(Size.Word, ModeSet.DataAlterable);
        Move("MoveToCcr", Size.Word, $"{source},CCR", $"0100 0100 11 {source}",
            "Loads the condition codes from the low byte of a word.", e =>
            {
                e[Cpu.Ccr] = e[source].Resize(8);
                Clock(e, 12 + source.Time(e));
            });
        Move("MoveToSr", Size.Word, $"{source},SR", $"0100 0110 11 {source}", "Loads the status register. Privileged.", e =>
        {
            RequireSupervisor(e);
            Load(e, Cpu.Sr, e[source]);
            Clock(e, 12 + source.Time(e));
        });
        Move("MoveFromSr", Size.Word, $"SR,{destination}", $"0100 0000 11 {destination}", "Copies the status register.", e =>
        {
            e.Locate(destination).Write(e, e[Cpu.Sr]);
            Clock(e, destination.UpdateTime(e, 6));
        });
        Move("MoveToUsp", Size.Long, $"{An},USP", $"0100 1110 0110 0 {An}", "Loads the user's stack pointer. Privileged.", e =>
        {
            RequireSupervisor(e);
            e[Cpu.IdleStackPointer] = e[An];
            Clock(e, 4);
        });
        Move("MoveFromUsp", Size.Long, $"USP,{An}", $"0100 1110 0110 1 {An}", "Copies the user's stack pointer. Privileged.", e =>
        {
            RequireSupervisor(e);
            e[An] = e[Cpu.IdleStackPointer];
            Clock(e, 4);
        });

        void Move(string method, Size size, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder> meaning) =>
            Also(Set.Instruction("MOVE", syntax, pattern, summary, meaning).Named(method), "MOVE" + size.Suffix);
    }

    private void AddStatusLogic(string name, string code, string verb, string state, Func<Value, Value, Value> operation)
    {
        foreach (var (register, size, method) in new[] { (Cpu.Ccr, Size.Byte, "iToCcr"), (Cpu.Sr, Size.Word, "iToSr") })
        {
            var value = Addressing.Immediate(size);
            var isPrivileged = register == Cpu.Sr;
            var privilege = isPrivileged ? " Privileged." : string.Empty;
            var summary = $"{verb} the bits of {register.Name} that are {state} in an immediate.{privilege}";
            var form = Set.Instruction(name + "I", $"#{value},{register.Name}", $"0000 {code} {size.Code:2} 111100 {value}", summary, e =>
            {
                if (isPrivileged)
                {
                    RequireSupervisor(e);
                }

                Load(e, register, operation(e[register], e[value].Resize(size.Width)));
                Clock(e, 20);
            });
            form.Named(name[0] + name.Substring(1).ToLowerInvariant() + method);
            Also(form, name + "I" + size.Suffix, name, name + size.Suffix);
        }
    }

    private void AddSupervisor()
    {
        var status = Addressing.Immediate(Size.Word);
        Set.Instruction("RTE", "", "0100 1110 0111 0011",
            "Returns from an exception: pops the status register and the program counter. Privileged.", e =>
            {
                RequireSupervisor(e);
                var saved = e.Load(Cpu.Memory, e[Cpu.Sp], 2);
                e.Branch(Even(e, e.Load(Cpu.Memory, e[Cpu.Sp] + 2, 4)));
                e[Cpu.Sp] += 6;
                Load(e, Cpu.Sr, saved);
                Clock(e, 20);
            });
        Set.Instruction("RESET", "", "0100 1110 0111 0000",
            "Signals a reset, which no device here obeys. Privileged.", e =>
            {
                RequireSupervisor(e);
                Clock(e, 132);
            });
        Set.Instruction("STOP", $"#{status}", $"0100 1110 0111 0010 {status}",
            "Loads the status register and waits for an interrupt. If none can come, the run ends. Privileged.", e =>
            {
                RequireSupervisor(e);
                e[Cpu.Sr] = e[status].Resize(16);
                Clock(e, 4);

                // With every level masked, STOP is how a program ends, and analysis takes it so.
                var masksAll = (e.NumberOf(status) & 0x700) == 0x700;
                e.Call(masksAll ? StopMasked : Stop);
            });
        Set.Instruction("SIMHALT", "", $"{0xFFFF:16} {0xFFFF:16}", "Ends the run, as in EASy68K.", e => e.Halt());
    }

    private void AddTraps()
    {
        var number = ValueOperand.Unsigned("number", 4, "trap number");
        var bound = Source(Size.Word, ModeSet.Data);
        var trap = new Service("trap", (state, which, _) => ((M68000Environment)state.Environment).Trap(state, (int)which))
        {
            Writes = [Cpu.D[0], Cpu.D[1]],
            Halts = Halting.Sometimes,
        };
        var console = new Service(trap.Name, trap.Run)
        {
            Writes = trap.Writes,
            Halts = Halting.Sometimes,
            HaltsWhen = new ExitCondition(Cpu.D[0], 8, 9),
        };
        Set.Instruction("TRAP", $"#{number}", $"0100 1110 0100 {number}",
            "Calls the supervisor. Trap 15 is the console, with the task in D0.",
            e => e.Call(e.NumberOf(number) == 15 ? console : trap, e[number]));
        Set.Instruction("TRAPV", "", "0100 1110 0111 0110", "Raises an exception if V is set.", e =>
        {
            e.FaultIf(e[Cpu.V], M68000Faults.Overflow);
            Clock(e, 4);
        });
        Set.Instruction("ILLEGAL", "", "0100 1010 1111 1100", "Raises the exception for an illegal instruction.",
            e => e.Fault(M68000Faults.Illegal));
        Set.Instruction("CHK", $"{bound},{Dn}", $"0100 {Dn} 110 {bound}",
            "Raises an exception unless a register's low word is from zero to a bound.", e => CheckBounds(e, bound));
        MaySay(Size.Word, "CHK");
    }

    private void CheckBounds(InstructionBuilder e, EffectiveAddress bound)
    {
        var limit = e[bound];
        var value = e[Dn].Resize(16);
        var fails = Test(e, value).IsNegative | limit.LessSigned(value);

        // The chip first subtracts from the bound, and looks at the sign only if that is neither negative nor an overflow.
        var failsAtOnce = (limit - value).IsNegative | limit.LessSigned(value);
        Clock(e, fails.Select(failsAtOnce.Select(Value.Of(4, 64), 6), 10) + bound.Time(e));
        e.FaultIf(fails, M68000Faults.OutOfBounds, Value.Concat(value, limit));
    }
}
