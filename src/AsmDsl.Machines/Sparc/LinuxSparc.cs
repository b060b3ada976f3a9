using AsmDsl.Assembling;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>A SPARC user process as GNU tools build it, with Linux's system calls.</summary>
internal sealed class LinuxSparc : SparcMachine
{
    private const ulong StackTop = 0xF0000000, StackSize = 8 << 20, FirstFrame = 256;
    private const int FlushWindowsTrap = 3, SystemCallTrap = 0x10;
    private const int Exit = 1, Read = 3, Write = 4, ExitGroup = 188;
    private const ulong BadDescriptor = 9;

    private readonly Service systemCall;

    public LinuxSparc()
        : base(windows: 32, separateData: false) =>
        systemCall = new Service("system call", SystemCall) { Reads = [Cpu.G1], Writes = [Cpu.O0, Cpu.C], Halts = Halting.Sometimes };

    public override string Id => "sparc";

    public override string Summary => "SPARC V8 as GNU as and gcc write it, with Linux system calls";

    public override LinkPolicy Linking { get; } = new PagedLayout { DefaultAddress = 0x10000, EntryNames = ["_start", "main"], StartsAtFirstCode = false };

    public override MachineEnvironment CreateEnvironment() => new Process(this);

    public override IEnumerable<MemoryRegion> Regions(Image image) =>
    [
        .. MemoryRegion.Of(image),
        new(Cpu.Data, SparcConvention.ScratchStart, SparcConvention.ScratchLength, MemoryAccess.All, "arguments"),
        new(Cpu.Data, StackTop - StackSize, StackSize, MemoryAccess.All, "stack") { IsStack = true },
    ];

    protected override Service ServiceFor(int trap) => trap switch
    {
        SystemCallTrap => systemCall,
        FlushWindowsTrap => Windows.Flush,
        _ => Unhandled(trap, "sparc has 0x10 for system calls, and the console traps 0 to 6 belong to sparc-isem"),
    };

    private void SystemCall(IMachineState state)
    {
        var (first, buffer, count) = (state[Cpu.O0], state[Cpu.R[9]], state[Cpu.R[10]]);
        ulong done = 0;
        switch (state[Cpu.G1])
        {
            case Exit or ExitGroup:
                state.Halt((byte)first);
                return;
            case Read when first == 0:
                // A terminal gives a line at a time.
                for (var last = 0; done < count && !(state.Host.IsInteractive && last == '\n') && (last = state.Host.Read()) >= 0; done++)
                {
                    state.Store(Cpu.Data, buffer + done, (ulong)last);
                }

                break;
            case Write when first is 1 or 2:
                for (Action<byte> write = first == 1 ? state.Host.Write : state.Host.WriteError; done < count; done++)
                {
                    write((byte)state.Load(Cpu.Data, buffer + done));
                }

                break;
            case Read or Write:
                (state[Cpu.O0], state[Cpu.C]) = (BadDescriptor, 1);
                return;
            case var number:
                throw new MachineFault(FaultKind.UnhandledTrap, FormattableString.Invariant($"there is no system call {number}; %g1 may be 1 (exit), 3 (read) or 4 (write)"));
        }

        (state[Cpu.O0], state[Cpu.C]) = (done, 0);
    }

    private sealed class Process(LinuxSparc machine) : MachineEnvironment
    {
        public override void Reset(IMachineState state)
        {
            machine.Windows.Reset(state);
            state[machine.Cpu.Sp] = StackTop - FirstFrame;
        }

        public override void Start(IMachineState state) => state[machine.Cpu.O7] = machine.ReturnAddress(state.Image) - 8;

        public override int Returned(IMachineState state) => (byte)state[machine.Cpu.O0];
    }

    /// <summary>Starts the data on a page of its own.</summary>
    private sealed class PagedLayout : LinkPolicy
    {
        protected override long NextAddress(Section section, Section? previous, long next) =>
            previous?.Kind < SectionKind.Data && section.Kind >= SectionKind.Data ? Bits.AlignUp(next, 0x10000) : Bits.AlignUp(next, section.Kind == SectionKind.Code ? 4 : 8);
    }
}
