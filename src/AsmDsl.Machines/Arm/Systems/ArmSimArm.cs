using AsmDsl.Assembling;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>ARM as the simulator ARMSim# presents it: code from 0x1000, then data, and its supervisor calls for files.</summary>
internal sealed class ArmSimArm : ArmMachine
{
    private const long TextStart = 0x1000;

    /// <summary>Programs take the memory after their data for granted, and some put the stack there.</summary>
    private const ulong SpareBytes = 0x20000;

    private readonly ArmSimCalls calls;

    public ArmSimArm()
        : base(keepsToConvention: false)
    {
        Dialect = new ArmGnuDialect(Cpu, semicolonIsComment: true);
        calls = new ArmSimCalls(Cpu, CConvention);
    }

    public override string Id => "arm-armsim";

    public override string Summary => "32-bit ARM as ARMSim# runs it, with its SWI calls for the console and files";

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new WordAligned { DefaultAddress = TextStart, EntryNames = ["_start", "main"] };

    public override ElfTarget Elf => ArmElf.Plain;

    public override bool FaultsInEmptyMemory => true;

    public override ulong ClearRegisterBits => uint.MaxValue;

    /// <summary>A program whose only call is number 0 could never halt here, so that is the system call of Linux.</summary>
    public override bool IsMeantForAnother(LinkedProgram program)
    {
        var numbers = SupervisorCalls.In(program).Distinct().ToList();
        return numbers is [0] || numbers.Exists(LacksSupervisorCall);
    }

    public override MachineEnvironment CreateEnvironment() => new ArmSimProcess(Cpu);

    public override IEnumerable<MemoryRegion> Regions(Image image) =>
    [
        .. UserMemory.Regions(image, ArmSimProcess.StackTop).Select(region => region with { IsReadOnly = false }),
        new(Cpu.Memory, image.EndOf(Cpu.Memory), SpareBytes, MemoryAccess.All, "memory after the data"),
    ];

    protected override Service? FindSupervisorCall(int number) => calls.Find(number);

    private sealed class WordAligned : LinkPolicy
    {
        protected override long NextAddress(Section section, Section? previous, long next) => Bits.AlignUp(next, 4);
    }
}
