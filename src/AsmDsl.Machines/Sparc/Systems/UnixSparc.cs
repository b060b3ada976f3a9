using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>A SPARC user process: a stack, arguments, and system calls whose number is in %g1.</summary>
internal abstract class UnixSparc : SparcMachine
{
    /// <summary>The trap for system calls on Solaris, which has the same numbers for them. qemu-sparc takes it too.</summary>
    public const int SolarisTrap = 8;

    private const ulong FirstFrame = 256;
    private const int FlushWindowsTrap = 3;

    private readonly SystemCallTable calls;
    private readonly Service systemCall;

    protected UnixSparc(SettingValues chosen)
        : base(windows: 32, separateData: false, chosen)
    {
        calls = new SystemCallTable(Cpu.G1, exits: [1, OtherExit], SystemCalls.Numbered());
        systemCall = new Service("system call", SystemCall)
        {
            Reads = [Cpu.G1],
            Writes = [Cpu.O0, Cpu.C],
            Halts = Halting.Sometimes,
            HaltsWhen = calls.HaltsWhen,
        };
    }

    protected abstract ulong StackTop { get; }

    protected abstract int SystemCallTrap { get; }

    /// <summary>The number of the second call that ends the program, besides 1.</summary>
    protected abstract int OtherExit { get; }

    public override MachineEnvironment CreateEnvironment() => new Process(this);

    public override IEnumerable<MemoryRegion> Regions(Image image) => UserMemory.Regions(image, StackTop);

    protected override Service ServiceFor(int trap) => trap switch
    {
        _ when trap == SystemCallTrap || trap == SolarisTrap => systemCall,
        FlushWindowsTrap => Windows.Flush,
        _ => Unhandled(trap),
    };

    /// <summary>A failure sets the carry, and leaves its error number where the result would be.</summary>
    private void SystemCall(IMachineState state)
    {
        if (calls.Run(new HostCall(state, CConvention)) is { } result)
        {
            state[Cpu.O0] = (ulong)Math.Abs(result);
            state[Cpu.C] = result < 0 ? 1UL : 0;
        }
    }

    private sealed class Process(UnixSparc unix) : SparcProcess(unix, unix.StackTop - FirstFrame)
    {
        private const ulong SaveArea = 64, MainFrame = 96;

        /// <summary>
        /// Lays out argc and argv above the first frame, as the kernel does. A program that starts at main gets them as arguments too.
        /// </summary>
        public override void Start(IMachineState machine)
        {
            base.Start(machine);
            var cpu = unix.Cpu;
            var arguments = ProgramArguments.Store(new HostCall(machine, unix.CConvention), unix.StackTop - FirstFrame);
            if (!CStartUp.StartsAtMain(machine.Image))
            {
                machine[cpu.Sp] = arguments.Address - SaveArea;
                return;
            }

            machine[cpu.Sp] = arguments.Address - MainFrame;
            machine[cpu.O0] = (ulong)arguments.Count;
            machine[cpu.R[9]] = arguments.Argv;
            machine[cpu.R[10]] = arguments.Envp;
        }

        public override int Returned(IMachineState machine) => (byte)machine[unix.Cpu.O0];
    }
}
