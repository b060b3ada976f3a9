using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>
/// A SPARC processor after reset, with eight windows, a terminal and an MMU. Every trap goes through %tbr to the program's own handler.
/// </summary>
internal sealed class BareSparc : SparcMachine
{
    private const int IllegalInstruction = 2, Overflow = 5, Underflow = 6, Misaligned = 7, FirstInterrupt = 0x10;
    private const int SupervisorBit = 0x80;

    private readonly Service software, window;

    public BareSparc(SettingValues chosen)
        : base(windows: 8, separateData: false, chosen)
    {
        // A handler may change anything, but those of the window traps exist so that nothing seems to.
        software = new Service("trap", (state, type, _) => Take(state, (int)type))
        {
            Writes = [.. Cpu.R.Skip(1).Take(15), Cpu.N, Cpu.Z, Cpu.V, Cpu.C, Cpu.TrapsEnabled],
            Halts = Halting.Sometimes,
        };
        window = new Service("window trap", (state, type, _) => Take(state, (int)type)) { IsInvisible = true };
        Interrupts = new InterruptLevels(this);
    }

    public override string Id => "sparc-bare";

    public override string Summary => "SPARC V8 in supervisor mode, with real traps and no system";

    public override bool IsSupervisor => true;

    public override LinkPolicy Linking { get; } = new() { EntryNames = ["_start"] };

    public override InterruptController Interrupts { get; }

    public override bool HasMmu => true;

    /// <summary>A trap handler saves into a window precisely to get at what it holds.</summary>
    public override IEnumerable<Register> RegistersUnsetBy(Form instruction) => [];

    public override MachineEnvironment CreateEnvironment() => new BareEnvironment(this);

    public override IEnumerable<Device> CreateDevices(IHost host) => [new SparcTerminal(), new SparcMmu(Cpu)];

    public override void Trap(IrBuilder e, Value number) => e.Call(software, number + SparcFaults.FirstSoftwareTrap);

    public override void WindowOverflow(IrBuilder e) => e.Call(window, Overflow);

    public override void WindowUnderflow(IrBuilder e) => e.Call(window, Underflow);

    public override void RequireFloat(IrBuilder e) => e.FaultIf(!e[Cpu.FloatEnabled], SparcFaults.FloatDisabled);

    protected override Service ServiceFor(int trap) => software;

    private ulong Take(IMachineState state, int type)
    {
        if (state[Cpu.TrapsEnabled] != 0)
        {
            Enter(state, type);
        }
        else if (type == SparcFaults.FirstSoftwareTrap)
        {
            // A trap that cannot be taken stops the processor, which is how a bare program says that it has finished.
            state.Halt();
        }
        else
        {
            var what = type switch
            {
                Overflow => "a window overflow",
                Underflow => "a window underflow",
                _ => FormattableString.Invariant($"trap type 0x{type:x2}"),
            };
            throw new MachineFault(FaultKind.UnhandledTrap,
                $"{what} came while traps were disabled, which stops the processor; set up %tbr, and set ET (0x20) in %psr");
        }

        return 0;
    }

    private ulong HandlerOf(IMachineState state, int type) => (state[Cpu.Tbr] & ~0xFFFUL) | ((ulong)type << 4);

    /// <summary>An empty or unmapped entry would only fault again, and hide the first cause.</summary>
    private bool HasHandler(IMachineState state, int type) =>
        state.PhysicalAddressOf(HandlerOf(state, type)) is { } entry && state.Load(Cpu.Code, entry, 4) != 0;

    /// <summary>Starts a handler in the next window, with PC and nPC in its %l1 and %l2.</summary>
    private void Enter(IMachineState state, int type)
    {
        var interrupted = state[Cpu.Window];
        var slots = (ulong)(Cpu.Windows * SparcCpu.WindowSlots);
        state[Cpu.Window] = (interrupted + slots - SparcCpu.WindowSlots) % slots;
        state[Cpu.CallerWindow] = interrupted;

        state[Cpu.TrapsEnabled] = 0;
        state[Cpu.PreviousSupervisor] = state[Cpu.Supervisor];
        state[Cpu.Supervisor] = 1;

        state[Cpu.R[17]] = state.Pc;
        state[Cpu.R[18]] = state.PendingTarget ?? state.Pc + 4;
        state[Cpu.Tbr] = HandlerOf(state, type);
        state.Divert(state[Cpu.Tbr]);
    }

    private sealed class InterruptLevels(BareSparc bare)
        : InterruptController(firstLine: 1, lastLine: 15, masks: [bare.Cpu.TrapsEnabled, bare.Cpu.InterruptLevel])
    {
        public override bool TryTake(IMachineState machine, uint pendingLines)
        {
            var level = Highest(pendingLines);
            var isMasked = level != LastLine && (ulong)level <= machine[bare.Cpu.InterruptLevel];
            if (isMasked || machine[bare.Cpu.TrapsEnabled] == 0)
            {
                return false;
            }

            var type = FirstInterrupt + level;
            if (!bare.HasHandler(machine, type))
            {
                throw new MachineFault(FaultKind.UnhandledTrap, FormattableString.Invariant(
                    $"an interrupt of level {level} came, and the trap table has nothing at 0x{bare.HandlerOf(machine, type):x8}"));
            }

            machine.Board.ClearLatch(level);
            bare.Enter(machine, type);
            return true;
        }
    }

    private sealed class BareEnvironment(BareSparc bare) : MachineEnvironment
    {
        public override void Reset(IMachineState machine)
        {
            machine[bare.Cpu.Psr] = SupervisorBit;
            machine[bare.Cpu.Wim] = 0;
            RegisterDevice.Map<SparcTerminal>(machine, bare.Cpu.Data, SparcTerminal.Address, SparcTerminal.Length);
        }

        public override bool Handle(IMachineState machine, MachineFault fault)
        {
            var type = fault switch
            {
                { Code: not 0 } => fault.Code,
                { Kind: FaultKind.IllegalInstruction } => IllegalInstruction,
                { Kind: FaultKind.MisalignedAccess } => Misaligned,
                _ => 0,
            };
            var canTrap = type != 0 && machine[bare.Cpu.TrapsEnabled] != 0;
            if (!canTrap || !bare.HasHandler(machine, type))
            {
                return false;
            }

            bare.Enter(machine, type);
            return true;
        }
    }
}
