using AsmDsl.Analysis;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>Beck's Simplified Instructional Computer: 24-bit words in a memory of bytes.</summary>
internal sealed class SicMachine : Machine
{
    private readonly SicCpu cpu;

    public SicMachine(SicModel model)
    {
        cpu = new SicCpu(model);
        var data = new SicData(cpu);
        Instructions = new InstructionSet(cpu.Memory, unitCells: 1, SicCpu.WordBits);
        var dialect = new SicDialect(cpu, data, Instructions, () => Chosen.IsOn(SicDialect.DropsOperands));
        Spaces = [cpu.Memory];
        Dialect = dialect;
        Convention = new JsubConvention(cpu);
        ObjectFormats =
        [
            new SicObjectFormat(isRelocatable: true, namesEveryEntry: model == SicModel.SicTools),
            new SicObjectFormat(isRelocatable: false, namesEveryEntry: true),
        ];
        var modes = new SicModes(cpu, data);
        ModeTable[] formats = cpu.IsXe ? [modes.Format3(), modes.Format4()] : [modes.Standard()];
        new SicMemoryInstructions(cpu, Instructions, formats).AddStandard();
        new SicDirectives(cpu, Instructions, data).Add();
        if (cpu.IsXe)
        {
            AddExtended(Instructions, formats, data);
            return;
        }

        // The standard model builds the XE's table only to know which words to refuse.
        var extended = new InstructionSet(cpu.Memory, unitCells: 1, SicCpu.WordBits);
        AddExtended(extended, formats, data);
        var format4 = extended.Executable.Concat(Instructions.Executable).Select(form => "+" + form.Mnemonic);
        dialect.Refuse([.. extended.Mnemonics, .. format4]);
    }

    public override string Id => cpu.Model switch { SicModel.Standard => "sic", SicModel.Xe => "sicxe", _ => "sicxe-sictools" };

    public override string Family => "Sic";

    public override MachineManual Manual => SicManual.Instance;

    public override string Summary => cpu.Model switch
    {
        SicModel.Standard => "Beck's Simplified Instructional Computer, standard model",
        SicModel.Xe => "SIC/XE as in Beck's System Software",
        _ => "SIC/XE in the dialect of SicTools",
    };

    public override RegisterFile Registers => cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new ModulePlacing();

    public override CallingConvention Convention { get; }

    public override IReadOnlyList<ObjectFormat> ObjectFormats { get; }

    public override MachineAdvisor Advisor { get; } = new SicAdvisor();

    public override IReadOnlyList<MachineSetting> Settings => cpu.Model switch
    {
        SicModel.Standard => [],
        SicModel.Xe => SicToolsDevices.Settings,
        _ => [SicDialect.DropsOperands, .. SicToolsDevices.Settings],
    };

    public override long TicksPerSecond => Chosen[SicToolsDevices.Frequency];

    public override InterruptController? Interrupts => cpu.Supervisor;

    public override bool FaultsInEmptyMemory => true;

    public override MachineEnvironment CreateEnvironment() => new SicEnvironment(cpu);

    public override IEnumerable<Device> CreateDevices(IHost host) =>
        cpu.IsXe ? [new SicTimer(), .. SicToolsDevices.Create(cpu.Memory, host)] : [];

    public override ulong ReturnAddress(Image image) =>
        image.LargestGap(cpu.Memory) is var (start, length) ? (start + length - 1) & cpu.Memory.AddressMask : 0;

    private void AddExtended(InstructionSet set, ModeTable[] formats, SicData data)
    {
        new SicMemoryInstructions(cpu, set, formats).AddExtended();
        new SicRegisterInstructions(cpu, set).Add();
        var directives = new SicDirectives(cpu, set, data);
        directives.AddBase();
        directives.AddFloats();
    }

    /// <summary>Routines are entered with JSUB. There is no convention for arguments, so signatures name their registers.</summary>
    private sealed class JsubConvention(SicCpu cpu) : CallingConvention
    {
        public override int WordWidth => SicCpu.WordBits;

        public override int? RealWidth(bool isDouble) => cpu.IsXe ? cpu.F.Width : null;

        public override ulong EncodeReal(double value, int width) => cpu.Floats.Encode(value)
            ?? throw new ArgumentOutOfRangeException(nameof(value), value, "The number is too large for a 48-bit float.");

        public override double DecodeReal(ulong bits, int width) => cpu.Floats.Decode(bits);

        public override Value Unlink(IrBuilder e) => e[cpu.L];

        public override void Link(IrBuilder e, ulong returnAddress)
        {
            e[cpu.L] = (long)returnAddress;
            if (cpu.Model == SicModel.SicTools)
            {
                // Drops the extra precision that an earlier call left behind an argument in F.
                cpu.Floats.Load(e, e[cpu.F]);
            }
        }

        // The ends of free memory are left alone, because programs keep their own buffers and stacks there.
        public override (ulong Start, ulong Length) Scratch(Image image) =>
            image.LargestGap(cpu.Memory) is var (start, length) ? (start + (length / 8), length * 3 / 4) : default;
    }
}
