using AsmDsl.Analysis;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Little-endian MIPS32 as SPIM and MARS present it, without or with branch delay slots.</summary>
internal sealed class MipsMachine : Machine
{
    private readonly MipsCpu cpu = new();

    public MipsMachine(bool hasDelaySlots)
    {
        Spaces = [cpu.Memory];
        Dialect = new MipsDialect(cpu);
        Convention = new MipsConvention(cpu);
        Advisor = new MipsAdvisor(cpu);
        Instructions = new InstructionSet(cpu.Memory, unitCells: 4, wordWidth: 32) { HasDelaySlots = hasDelaySlots };

        var card = new MipsCard(cpu, Instructions);
        MipsTable[] tables =
            [new MipsArithmetic(card), new MipsCompounds(card), new MipsMemory(card), new MipsControl(card), new MipsFloats(card)];
        Array.ForEach(tables, table => table.Add());
        new MipsDirectives(Instructions).Add();
    }

    public override string Id => Instructions.HasDelaySlots ? "mips-delayed" : "mips";

    public override string Family => "Mips";

    public override string Summary =>
        Instructions.HasDelaySlots ? "MIPS32 with branch delay slots" : "MIPS32 as SPIM and MARS run it, with no delay slots";

    public override RegisterFile Registers => cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new MipsLayout();

    public override CallingConvention Convention { get; }

    public override MachineAdvisor Advisor { get; }

    public override MachineEnvironment CreateEnvironment() => new MipsProcess(cpu);

    public override IEnumerable<MemoryRegion> Regions(Image image) => MipsLayout.Regions(image);

    /// <summary>Programs for MARS often end by running off the end of their code.</summary>
    public override ulong ReturnAddress(Image image) => MipsLayout.EndOfCode(image);
}
