using AsmDsl.Analysis;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Little-endian MIPS32 as SPIM or MARS presents it, without or with branch delay slots.</summary>
internal sealed class MipsMachine : Machine
{
    private readonly MipsCpu cpu;
    private readonly MipsLayout layout;
    private readonly MipsKernel kernel;

    public MipsMachine(bool isMars, bool hasDelaySlots, SettingValues chosen)
    {
        cpu = new MipsCpu(isMars);
        layout = new MipsLayout(isMars, chosen);
        kernel = new MipsKernel(cpu);
        Spaces = [cpu.Memory];
        Dialect = isMars ? new MarsDialect(cpu) : new MipsDialect(cpu);
        Convention = new MipsConvention(cpu);
        Advisor = new MipsAdvisor(cpu);
        Instructions = new InstructionSet(cpu.Memory, unitCells: 4, wordWidth: 32) { HasDelaySlots = hasDelaySlots };

        var card = new MipsCard(cpu, Instructions);
        MipsTable[] tables =
        [
            new MipsArithmetic(card), new MipsCompounds(card), new MipsMemory(card, chosen), new MipsControl(card), new MipsFloats(card),
            new MipsSystem(card, kernel),
        ];
        Array.ForEach(tables, table => table.Add());
        new MipsDirectives(Instructions, isMars).Add();
    }

    public override string Id =>
        (cpu.IsMars ? "mips-mars" : "mips") + (Instructions.HasDelaySlots ? "-delayed" : string.Empty);

    public override string Family => "Mips";

    public override MachineManual Manual => MipsManual.Instance;

    public override string Summary =>
        $"MIPS32 as {(cpu.IsMars ? "MARS 4.5" : "SPIM")} runs it, with {(Instructions.HasDelaySlots ? "branch" : "no")} delay slots";

    public override RegisterFile Registers => cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking => layout;

    public override CallingConvention Convention { get; }

    public override MachineAdvisor Advisor { get; }

    public override IReadOnlyList<MachineSetting> Settings => cpu.IsMars
        ? [MipsLayout.DataAddress, MipsLayout.StartAtMain, .. MarsBitmap.Settings]
        : [MipsLayout.DataAddress, MipsMemory.PlainSc];

    public override InterruptController Interrupts => kernel;

    public override MachineEnvironment CreateEnvironment() => new MipsProcess(cpu, layout, kernel);

    public override IEnumerable<Device> CreateDevices(IHost host) => cpu.IsMars
        ? [new MipsConsole(isMars: true), new MarsTextWindow(), new MarsBitmap(cpu.Memory, host)]
        : [new MipsConsole(isMars: false), new MipsTimer()];

    public override IEnumerable<MemoryRegion> Regions(Image image) => layout.Regions(image);

    /// <summary>Programs for MARS often end by running off the end of their code.</summary>
    public override ulong ReturnAddress(Image image) => MipsLayout.EndOfCode(image);
}
