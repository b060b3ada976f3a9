using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The XE's modes and interrupts, with the status word laid out as SicTools has it.</summary>
/// <remarks>
/// Only LPS and an interrupt change the mode and the masks. Until its first LPS a program is the supervisor and has every class masked,
/// so nothing in the work areas is taken for a handler: most programs have their own code there. Only the timer and idling need the board.
/// </remarks>
internal sealed class SicSupervisor : InterruptController
{
    private const int Word = SicCpu.WordBytes;

    // Offsets in a work area. The registers are saved after the old PC, with F last.
    private const int NewSw = 0, NewPc = 3, OldSw = 6, OldPc = 9, OldRegisters = 12, OldF = 30, WorkAreaBytes = 36;

    // The bits of SW.
    private const int SupervisorBit = 0, IdleBit = 1, CodeShift = 16;
    private const long ConditionBits = 0xC0;

    // The codes of a program interrupt.
    private const ulong IllegalInstruction = 0, PrivilegedInstruction = 1, BadAddress = 2, Overflow = 4;

    // Those that come from outside the program, by priority.
    private static readonly SicInterruptClass[] Asynchronous = [SicInterruptClass.Timer, SicInterruptClass.InputOutput];

    private static readonly Service SetTimer = new("STI", (machine, steps, _) =>
    {
        machine.Board.Get<SicTimer>().Set((long)steps);
        return 0;
    });

    private static readonly Service Idle = new("wait", machine =>
    {
        machine.Board.WaitForInterrupt();
        machine.Divert(machine.Pc);
    })
    { IsInvisible = true };

    private readonly SicCpu cpu;
    private readonly Register[] saved;
    private readonly Service call;
    private readonly Service enterCall;
    private readonly Service obeyStatus;

    public SicSupervisor(SicCpu cpu)
        : base(SicInterruptClass.Timer.Number, SicInterruptClass.InputOutput.Number, masks: [cpu.Status])
    {
        this.cpu = cpu;
        saved = [cpu.A, cpu.X, cpu.L, cpu.B, cpu.S, cpu.T];

        // A handler may change anything or halt. Saving the registers is a service apart, because that is no use of their values.
        call = new Service("SVC", RequireAnswer) { Writes = [.. saved, cpu.F, cpu.Less, cpu.Greater], Halts = Halting.Sometimes };
        enterCall = new Service("SVC interrupt", EnterCall) { IsInvisible = true };
        obeyStatus = new Service("LPS", ObeyStatus) { IsInvisible = true };
    }

    /// <summary>Makes the program the supervisor, with every class masked.</summary>
    public void Reset(IMachineState machine)
    {
        machine[cpu.Status] = 0;
        machine[cpu.HasStatus] = 0;
    }

    /// <summary>Faults in user mode.</summary>
    public void Require(IrBuilder e, string mnemonic) => e.FaultIf(
        e[cpu.HasStatus] & !e[cpu.Status][SupervisorBit],
        new FaultSite(FaultKind.PrivilegedInstruction, _ => $"{mnemonic} is for the supervisor, and the program is in user mode"));

    /// <summary>The meaning of an instruction that only a user program's attempt to run it gives any effect.</summary>
    public void Unsupported(IrBuilder e, string mnemonic, string lack)
    {
        Require(e, mnemonic);
        e.Fault(new FaultSite(FaultKind.PrivilegedInstruction, _ => $"{mnemonic} cannot run, because this machine has no {lack}"));
    }

    /// <summary>A jump to itself waits, and so does not go on to halt, if an interrupt could end the loop.</summary>
    public void WaitIfInterruptible(IrBuilder e) =>
        e.If(!(e[cpu.Status] & (SicInterruptClass.Timer.Mask | SicInterruptClass.InputOutput.Mask)).IsZero, () => e.Call(Idle));

    public void Call(IrBuilder e, Value number)
    {
        e.Call(call, number);
        e.Call(enterCall, number);
    }

    public static void LoadTimer(IrBuilder e, Value steps) => e.Call(SetTimer, steps);

    public void LoadStatus(InstructionBuilder e, Value area)
    {
        cpu.Checked(e, area, WorkAreaBytes);
        var status = At(OldSw);
        var target = cpu.Checked(e, At(OldPc), 1);
        for (var i = 0; i < saved.Length; i++)
        {
            e[saved[i]] = At(OldRegisters + (i * Word));
        }

        cpu.Floats.Load(e, At(OldF, SicCpu.FloatBytes));
        e[cpu.Sw] = status;
        e[cpu.Status] = status & (0xFFFFFF ^ ConditionBits);
        e[cpu.HasStatus] = Value.True;
        e.Call(obeyStatus);
        e.Branch(target);

        Value At(int offset, int bytes = Word) => e.Load(cpu.Memory, area + offset, bytes);
    }

    public override bool TryTake(IMachineState machine, uint pendingLines)
    {
        foreach (var kind in Asynchronous)
        {
            if ((pendingLines & (1U << kind.Number)) == 0 || !Allows(machine, kind))
            {
                continue;
            }

            if (!HasHandler(machine, kind))
            {
                throw new MachineFault(FaultKind.UnhandledTrap, $"the {kind.Name} interrupt came, and {Lack(kind)}");
            }

            machine.Board.ClearLatch(kind.Number);
            Enter(machine, kind, code: 0, machine.Pc);
            return true;
        }

        return false;
    }

    /// <summary>Turns a fault into a program interrupt, if that is allowed and has a handler.</summary>
    public bool Handle(IMachineState machine, MachineFault fault)
    {
        var isUser = !IsSet(machine, SupervisorBit);
        ulong? code = fault.Kind switch
        {
            FaultKind.IllegalInstruction or FaultKind.DivideByZero => IllegalInstruction,
            FaultKind.PrivilegedInstruction when isUser => PrivilegedInstruction,
            FaultKind.InvalidAddress => BadAddress,
            FaultKind.FloatingPoint => Overflow,
            _ => null,
        };
        var kind = SicInterruptClass.Program;
        if (code is null || !Allows(machine, kind) || !HasHandler(machine, kind))
        {
            return false;
        }

        Enter(machine, kind, code.Value, NextAddress(machine));
        return true;
    }

    private static string Lack(SicInterruptClass kind) => $"the word at {Numerals.Hex(kind.WorkArea + NewPc, 6)} has no handler's address";

    private bool IsSet(IMachineState machine, int bit) => ((machine[cpu.Status] >> bit) & 1) != 0;

    private bool Allows(IMachineState machine, SicInterruptClass kind) => (machine[cpu.Status] & (ulong)kind.Mask) != 0;

    private bool HasHandler(IMachineState machine, SicInterruptClass kind) =>
        machine.Load(cpu.Memory, kind.WorkArea + NewPc, Word) is var handler and not 0 && handler <= cpu.Memory.AddressMask;

    /// <summary>The address after the current instruction, whose format can be told even if it is no instruction.</summary>
    private ulong NextAddress(IMachineState machine)
    {
        var opcode = machine.Load(cpu.Memory, machine.Pc);
        var isExtended = (opcode & 3) != 0 && (machine.Load(cpu.Memory, machine.Pc + 1) & 0x10) != 0;
        ulong length = opcode switch
        {
            0xC0 or 0xC4 or 0xC8 or 0xF0 or 0xF4 or 0xF8 => 1,
            >= 0x90 and <= 0xB8 when (opcode & 3) == 0 => 2,
            _ => isExtended ? 4UL : 3,
        };
        return machine.Pc + length;
    }

    private ulong RequireAnswer(IMachineState machine, ulong number, ulong unused)
    {
        var kind = SicInterruptClass.Call;
        var unanswered = $"there is no operating system to answer SVC {Numerals.Decimal((long)number)}";
        if (machine[cpu.HasStatus] == 0)
        {
            throw new MachineFault(FaultKind.UnhandledTrap, unanswered);
        }

        return HasHandler(machine, kind) ? 0UL : throw new MachineFault(FaultKind.UnhandledTrap, $"{unanswered}: {Lack(kind)}");
    }

    private ulong EnterCall(IMachineState machine, ulong number, ulong unused)
    {
        if (Allows(machine, SicInterruptClass.Call))
        {
            Enter(machine, SicInterruptClass.Call, number, NextAddress(machine));
        }

        return 0;
    }

    private void Enter(IMachineState machine, SicInterruptClass kind, ulong code, ulong resumeAt)
    {
        var area = kind.WorkArea;
        machine.Store(cpu.Memory, area + OldSw, machine[cpu.Sw], Word);
        machine.Store(cpu.Memory, area + OldPc, resumeAt, Word);
        for (var i = 0; i < saved.Length; i++)
        {
            machine.Store(cpu.Memory, area + OldRegisters + (ulong)(i * Word), machine[saved[i]], Word);
        }

        machine.Store(cpu.Memory, area + OldF, machine[cpu.F], SicCpu.FloatBytes);

        var status = (machine.Load(cpu.Memory, area + NewSw, Word) & Bits.Mask(CodeShift)) | (code << CodeShift);
        machine[cpu.Sw] = status;
        machine[cpu.Status] = status & ~(ulong)ConditionBits;
        ObeyStatus(machine);
        machine.Divert(machine.Load(cpu.Memory, area + NewPc, Word));
    }

    /// <summary>Tells the board of a new status word, if that concerns it.</summary>
    private void ObeyStatus(IMachineState machine)
    {
        if (Allows(machine, SicInterruptClass.Timer))
        {
            machine.Board.Get<SicTimer>().Request();
        }

        if (IsSet(machine, IdleBit))
        {
            machine.Board.WaitForInterrupt();
        }
    }
}
