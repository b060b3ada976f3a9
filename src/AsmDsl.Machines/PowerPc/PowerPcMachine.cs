using AsmDsl.Analysis;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>32-bit PowerPC in user mode: a Linux process, or without an entry label, a program for a board.</summary>
internal sealed class PowerPcMachine : Machine
{
    private const int Exit = 1, ExitGroup = 234;

    private readonly SystemCallTable calls;

    public PowerPcMachine()
    {
        Spaces = [Cpu.Memory];
        CConvention = new PowerPcConvention(Cpu);
        Dialect = new PowerPcDialect(Cpu);
        calls = new SystemCallTable(Cpu.R[0], exits: [Exit, ExitGroup], SystemCalls.Numbered());
        SystemCall = new Service("system call", CallSystem)
        {
            Reads = [Cpu.R[0]],
            Writes = [Cpu.R[3], Cpu.CrBits[PowerPcCpu.Summary]],
            Halts = Halting.Sometimes,
            HaltsWhen = calls.HaltsWhen,
        };

        Operands = new PowerPcOperands(Cpu);
        Instructions = new InstructionSet(Cpu.Memory, unitCells: 4, wordWidth: 32);
        PowerPcTable[] tables =
        [
            new PowerPcArithmetic(this), new PowerPcLogic(this), new PowerPcMemory(this), new PowerPcBranches(this),
            new PowerPcControl(this), new PowerPcFloatOperations(this), new PowerPcSupervisor(this),
        ];
        Array.ForEach(tables, table => table.Add());
        PowerPcDirectives.AddTo(Instructions);
    }

    public override string Id => "powerpc";

    public override string Family => "PowerPc";

    public override string Summary => "32-bit PowerPC as GNU as and gcc write it, with Linux system calls and a C library";

    public PowerPcCpu Cpu { get; } = new();

    public PowerPcOperands Operands { get; }

    public CConvention CConvention { get; }

    public Service SystemCall { get; }

    public override RegisterFile Registers => Cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new PowerPcLibrary();

    public override CallingConvention Convention => CConvention;

    public override ElfTarget Elf => PowerPcElf.Target;

    public override IReadOnlyList<IProgramRule> Rules => [new ZeroBaseRule(this), new OperandKindRule(this)];

    public override MachineAdvisor Advisor => field ??= new PowerPcAdvisor(this);

    public override MachineManual Manual => PowerPcManual.Instance;

    public override MachineEnvironment CreateEnvironment() => new PowerPcProcess(this);

    public override ulong ReturnAddress(Image image) => 0xFFFFFFF0;

    public override IEnumerable<MemoryRegion> Regions(Image image)
    {
        var regions = UserMemory.Regions(image, PowerPcProcess.StackTop);
        return BoardProgram.Is(image) ? regions.Append(new(Cpu.Memory, 0, 1UL << 32, MemoryAccess.All, "memory")) : regions;
    }

    /// <summary>A failure sets cr0's SO, and leaves its error number where the result would be.</summary>
    private void CallSystem(IMachineState state)
    {
        if (calls.Run(new HostCall(state, CConvention)) is { } result)
        {
            state[Cpu.R[3]] = (ulong)Math.Abs(result);
            state[Cpu.CrBits[PowerPcCpu.Summary]] = result < 0 ? 1UL : 0;
        }
    }
}
