using AsmDsl.Analysis;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>The Motorola MC68000, with the assembler and console of EASy68K.</summary>
internal sealed class M68000Machine : Machine
{
    public M68000Machine(bool isEasy68K)
    {
        IsEasy68K = isEasy68K;
        Cpu = new M68000Cpu(blank: isEasy68K ? byte.MaxValue : byte.MinValue);
        Spaces = [Cpu.Memory];
        Addressing = new AddressingModes(Cpu, isEasy68K);
        Convention = new M68000Convention(Cpu);
        Advisor = new M68000Advisor(Cpu);
        Interrupts = new M68000Interrupts(Cpu);
        Dialect = isEasy68K ? new EasyDialect(Cpu) : new MotorolaDialect(Cpu);
        Instructions = new InstructionSet(Cpu.Memory, unitCells: 2, wordWidth: 32);
        M68000Table[] tables =
        [
            new M68000Moves(this), new M68000Arithmetic(this), new M68000Extended(this), new M68000Products(this),
            new M68000Bits(this), new M68000Control(this), new M68000System(this),
        ];
        Array.ForEach(tables, table => table.Add());
        new MotorolaDirectives(Instructions, isEasy68K).Add();
    }

    /// <summary>Whether it makes EASy68K's own choices: its encodings, its memory of all ones and its way of reading keys.</summary>
    public bool IsEasy68K { get; }

    public M68000Cpu Cpu { get; }

    public AddressingModes Addressing { get; }

    public override string Id => IsEasy68K ? "m68000-easy68k" : "m68000";

    public override string Family => "M68000";

    public override MachineManual Manual => M68000Manual.Instance;

    public override string Summary => IsEasy68K
        ? "The Motorola MC68000 as in EASy68K: its bytes, its memory of $FF and its keyboard"
        : "The Motorola MC68000, with EASy68K's syntax and console";

    public override RegisterFile Registers => Cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new() { DefaultAddress = 0x1000, EntryNames = ["START", "MAIN"] };

    public override CallingConvention Convention { get; }

    public override MachineAdvisor Advisor { get; }

    public override IReadOnlyList<ObjectFormat> ObjectFormats { get; } = [new SRecords()];

    public override IReadOnlyList<IProgramRule> Rules { get; } = [new CutExpressionRule()];

    public override Register CycleCounter => Cpu.Cycles;

    public override long TicksPerSecond => 8_000_000;

    public override InterruptController Interrupts { get; }

    public override IReadOnlyList<MachineSetting> Settings =>
        IsEasy68K ? [HardwarePanel.Shown, InterruptSources.Enabled] : [HardwarePanel.Shown];

    public override Register TraceFlag => Cpu.Trace;

    /// <summary>EASy68K starts a program with an empty stack, so there is nothing to return to.</summary>
    public override bool ProgramsReturn => !IsEasy68K;

    /// <summary>The exception vectors, in which blank memory means that no handler is installed.</summary>
    public override ulong ClearLowMemory => 0x400;

    public override MachineEnvironment CreateEnvironment() => new M68000Environment(this);

    public override IEnumerable<Device> CreateDevices(IHost host) =>
    [
        new EasyScreen(), new EasyTextScreen(), new TypedKeys(), new SoundBank(), new M68000Interrupts.TopLevelEdge(),
        new HardwarePanel(Cpu.Memory, isShownAtFirst: host.Setting(HardwarePanel.Shown) != 0),
        new InterruptSources(isEnabledAtFirst: !IsEasy68K || host.Setting(InterruptSources.Enabled) != 0),
    ];

    public override ulong ReturnAddress(Image image) => 0xFFFFFE;
}
