using System.Text;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>A SPARC user process: a stack, arguments, and system calls whose number is in %g1.</summary>
internal abstract class UnixSparc : SparcMachine
{
    private const ulong StackSize = 8 << 20, FirstFrame = 256;
    private const int FlushWindowsTrap = 3;

    private readonly Service systemCall;

    protected UnixSparc()
        : base(windows: 32, separateData: false) =>
        systemCall = new Service("system call", SystemCall)
        {
            Reads = [Cpu.G1],
            Writes = [Cpu.O0, Cpu.C],
            Halts = Halting.Sometimes,
            HaltsWhen = new ExitCondition(Cpu.G1, 32, 1, (ulong)OtherExit),
        };

    protected abstract ulong StackTop { get; }

    protected abstract int SystemCallTrap { get; }

    /// <summary>The number of the second call that ends the program, besides 1.</summary>
    protected abstract int OtherExit { get; }

    public override MachineEnvironment CreateEnvironment() => new Process(this);

    public override IEnumerable<MemoryRegion> Regions(Image image) =>
    [
        .. MemoryRegion.Of(image),
        new(Cpu.Data, SparcProcess.HeapStart, SparcProcess.HeapLength, MemoryAccess.All, "heap"),
        new(Cpu.Data, SparcConvention.ScratchStart, SparcConvention.ScratchLength, MemoryAccess.All, "arguments"),
        new(Cpu.Data, StackTop - StackSize, StackSize, MemoryAccess.All, "stack") { IsStack = true },
    ];

    protected override Service ServiceFor(int trap) => trap == SystemCallTrap ? systemCall
        : trap == FlushWindowsTrap ? Windows.Flush
        : Unhandled(trap, "system calls are ta 0x10 on sparc and ta 0 on sparc-sunos, and the console traps 0 to 6 belong to sparc-isem");

    private void SystemCall(IMachineState state)
    {
        var (call, number) = (new CCall(state, Cpu), (int)state[Cpu.G1]);
        if (number == 1 || number == OtherExit)
        {
            state.Halt((byte)call.Word());
            return;
        }

        var result = number switch
        {
            3 => SystemCalls.Read(call),
            4 => SystemCalls.Write(call),
            5 => SystemCalls.Open(call),
            6 => SystemCalls.Close(call),
            8 => SystemCalls.Create(call),
            19 => SystemCalls.Seek(call),
            _ => throw new MachineFault(
                FaultKind.UnhandledTrap,
                FormattableString.Invariant($"there is no system call {number}; %g1 may be 1 (exit), 3 (read), 4 (write), 5 (open), 6 (close), 8 (creat) or 19 (lseek)")),
        };
        (state[Cpu.O0], state[Cpu.C]) = ((ulong)Math.Abs(result), result < 0 ? 1UL : 0);
    }

    private sealed class Process(UnixSparc unix) : SparcProcess(unix, unix.StackTop - FirstFrame)
    {
        private const int SaveArea = 64, MainFrame = 96;

        /// <summary>Lays out argc and argv above the first frame, as the kernel does. A program that starts at main gets them as arguments too.</summary>
        public override void Start(IMachineState machine)
        {
            base.Start(machine);
            var (cpu, words) = (unix.Cpu, new List<string>(machine.Host.Arguments).ConvertAll(Encoding.UTF8.GetBytes));
            words.Insert(0, Encoding.UTF8.GetBytes("a.out"));
            var memory = new CCall(machine, cpu);
            var text = (long)(unix.StackTop - FirstFrame);
            words.ForEach(word => text -= word.Length + 1);
            var count = (text - (4 * (words.Count + 5))) & -8;
            for (var i = 0; i < words.Count + 4; i++)
            {
                // After the last argument come zeros that end argv, the environment and the auxiliary vector.
                memory.Store(count + 4 + (4 * i), i < words.Count ? text : 0, 4);
                text = i < words.Count ? memory.PutString(text, words[i]) + 1 : text;
            }

            memory.Store(count, words.Count, 4);
            machine[cpu.Sp] = (ulong)count - (StartsAtMain(machine.Image) ? MainFrame : (ulong)SaveArea);
            if (StartsAtMain(machine.Image))
            {
                (machine[cpu.O0], machine[cpu.R[9]], machine[cpu.R[10]]) = ((ulong)words.Count, (ulong)count + 4, (ulong)(count + 8 + (4 * words.Count)));
            }
        }

        public override int Returned(IMachineState machine) => (byte)machine[unix.Cpu.O0];
    }
}
