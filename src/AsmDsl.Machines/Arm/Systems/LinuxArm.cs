using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>An ARM user process as GNU tools build it, with Linux's system calls and the C library.</summary>
internal sealed class LinuxArm : ArmMachine
{
    private const ulong StackTop = 0xBF000000;
    private const int Exit = 1, ExitGroup = 248;

    private readonly SystemCallTable calls;
    private readonly Service systemCall;

    public LinuxArm()
        : base(keepsToConvention: true)
    {
        Dialect = new ArmGnuDialect(Cpu, semicolonIsComment: false);
        calls = new SystemCallTable(Cpu.R[7], [Exit, ExitGroup], [.. SystemCalls.Numbered(), (13, "time", Time)]);
        systemCall = new Service("system call", SystemCall)
        {
            Reads = [Cpu.R[7]],
            Writes = [Cpu.R[0]],
            Halts = Halting.Sometimes,
            HaltsWhen = calls.HaltsWhen,
        };
    }

    public override string Id => "arm";

    public override string Summary => "32-bit ARM as GNU as and gcc write it, with Linux system calls and a C library";

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new ArmLibrary
    {
        DefaultAddress = 0x10000,
        DataPage = 0x10000,
        EntryNames = ["_start", "main"],
        StartsAtFirstCode = false,
    };

    public override ElfTarget Elf => ArmElf.Linux;

    /// <summary>Zeros are an instruction, so a program that runs off its end would otherwise go on to the end of the page.</summary>
    public override bool FaultsInEmptyMemory => true;

    public override bool IsMeantForAnother(LinkedProgram program) => SupervisorCalls.In(program).Any(LacksSupervisorCall);

    public override MachineEnvironment CreateEnvironment() => new Process(this);

    public override IEnumerable<MemoryRegion> Regions(Image image) => UserMemory.Regions(image, StackTop);

    protected override Service? FindSupervisorCall(int number) => number == 0 ? systemCall : null;

    /// <summary>A failure gives the negation of its error number.</summary>
    private void SystemCall(IMachineState state)
    {
        if (calls.Run(new HostCall(state, CConvention)) is { } result)
        {
            state[Cpu.R[0]] = (uint)result;
        }
    }

    private long Time(HostCall call) => CTime.Time(new CCall(call.State, CConvention));

    private sealed class Process(LinuxArm arm) : LinuxProcess(arm.CConvention, arm.Cpu.Lr, StackTop)
    {
        /// <summary>As glibc has it for 32-bit ARM.</summary>
        public override StatLayout Stat => new(Length: 88, Mode: 16, Links: 20, Size: 44, BlockSize: 48, Blocks: 52);
    }
}
