using AsmDsl.Assembling;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>ARM as Keil's simulator and VisUAL present it: code from address 0, zeroed memory everywhere else, and no console.</summary>
internal sealed class KeilArm : ArmMachine
{
    /// <summary>Where VisUAL starts the stack. Keil's programs set sp for themselves.</summary>
    private const ulong StackTop = 0xFF000000;

    private readonly Service halt = new("halt", state => state.Halt()) { Halts = Halting.Always };
    private readonly Service semihosting;

    public KeilArm()
        : base(keepsToConvention: false)
    {
        Dialect = new KeilDialect(Cpu);
        semihosting = Semihosting.Create(Cpu);
        new KeilDirectives(Instructions).Add();
    }

    public override string Id => "arm-keil";

    public override string Summary => "32-bit ARM as Keil's armasm and VisUAL write it, with memory everywhere and no console";

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new DataAfterCode();

    public override bool ReachesOtherSections => true;

    public override bool HasConsole => false;

    public override bool HaltsAtEndOfCode => true;

    public override bool FaultsInEmptyMemory => true;

    public override ulong ClearRegisterBits => uint.MaxValue;

    public override ulong ClearLowMemory => 1UL << 32;

    /// <summary>A file without an area is VisUAL's, which has no supervisor calls.</summary>
    public override bool IsMeantForAnother(LinkedProgram program)
    {
        var hasArea = program.Modules.SelectMany(module => module.Sections).Any(section => section.Name is not KeilAreas.Code);
        return !hasArea && SupervisorCalls.In(program).Any();
    }

    public override MachineEnvironment CreateEnvironment() => new Surroundings(Cpu);

    /// <summary>The address after the last instruction, where a literal pool or data may follow.</summary>
    public override ulong ReturnAddress(Image image) =>
        image.SourceMap.Entries.Where(entry => entry.Kind == ContentKind.Instruction)
            .Select(entry => entry.Address + (ulong)entry.Length)
            .LastOrDefault();

    protected override Service? FindSupervisorCall(int number) => number switch
    {
        HaltCall => halt,
        Semihosting.Number => semihosting,
        _ => null,
    };

    /// <summary>Starts the data where VisUAL does, so that <c>mov r0, #label</c> can hold its address.</summary>
    private sealed class DataAfterCode : LinkPolicy
    {
        private const long LowestData = 0x200, DataBoundary = 0x100;

        protected override long NextAddress(Section section, Section? previous, long next)
        {
            var startsData = section.Kind != SectionKind.Code && previous is null or { Kind: SectionKind.Code };
            return startsData ? Math.Max(LowestData, Bits.AlignUp(next + 1, DataBoundary)) : next;
        }
    }

    private sealed class Surroundings(ArmCpu cpu) : MachineEnvironment
    {
        public override void Reset(IMachineState machine) => machine[cpu.Sp] = StackTop;

        public override void Start(IMachineState machine) => machine[cpu.Lr] = machine.Image.Machine.ReturnAddress(machine.Image);
    }
}
