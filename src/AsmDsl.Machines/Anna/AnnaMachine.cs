using AsmDsl.Analysis;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Anna;

/// <summary>ANNA 2.0, or its extension ANNA+: a 16-bit load-store machine with eight registers.</summary>
internal sealed class AnnaMachine : Machine
{
    private readonly bool isPlus;
    private readonly AnnaConvention convention;

    public AnnaMachine(bool isPlus)
    {
        this.isPlus = isPlus;
        var r = Registers.AddNumbered("r", 8, 16, roleOf: number => number == 0 ? RegisterRole.Zero : RegisterRole.General);
        var general = new RegisterClass("Register", "a register (r0 to r7)").Add(r);
        Spaces = [new MemorySpace(0, "memory", 16, 16)];
        convention = new AnnaConvention(r, growsDown: isPlus);
        Dialect = new AnnaDialect(general, isPlus);
        Instructions = new InstructionSet(Spaces[0], unitCells: 1, wordWidth: 16);
        new AnnaInstructions(Instructions, general, isPlus).Add();
    }

    public override string Id => isPlus ? "anna-plus" : "anna";

    public override string Family => "Anna";

    public override string Summary => isPlus
        ? "ANNA+, which adds multiplication, strings and pseudo-ops to ANNA"
        : "ANNA 2.0, a 16-bit load-store teaching machine";

    public override RegisterFile Registers { get; } = new();

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new();

    public override CallingConvention Convention => convention;

    public override MachineAdvisor Advisor { get; } = new AnnaAdvisor();

    public override IReadOnlyList<ObjectFormat> ObjectFormats { get; } = [new AnnaMemFormat()];

    public override bool ProgramsReturn => false;

    /// <summary>A lone lui, which keeps the low byte, is how programs set their stack pointer.</summary>
    public override ulong ClearRegisterBits => 0xFF;

    public override MachineEnvironment CreateEnvironment() => new AnnaEnvironment(convention);

    public override IEnumerable<Device> CreateDevices(IHost host) =>
        isPlus ? [new TextBuffer(DataSpace, start: 0xC000, columns: 40, rows: 25)] : [];

    /// <summary>The last address of the largest stretch that the program leaves empty.</summary>
    public override ulong ReturnAddress(Image image)
    {
        var (start, length) = image.LargestGap(CodeSpace);
        return (start + length - 1) & 0xFFFF;
    }

    /// <summary>A program sets up its own stack, so a routine that is called without one is given it.</summary>
    private sealed class AnnaEnvironment(AnnaConvention convention) : MachineEnvironment
    {
        public override void Recover(IMachineState machine) => machine[convention.StackPointer] = 0;

        public override void PrepareCall(IMachineState machine)
        {
            if (machine[convention.StackPointer] == 0)
            {
                machine[convention.StackPointer] = AnnaConvention.StackStart;
                machine[convention.FramePointer] = AnnaConvention.StackStart;
            }
        }
    }
}
