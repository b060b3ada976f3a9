using AsmDsl.Analysis;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>The Wi11, also called the A-09 or 560 machine: 16-bit words in pages of 512.</summary>
internal sealed class Wi11Machine : Machine
{
    private readonly Wi11Cpu cpu = new();

    public Wi11Machine()
    {
        Spaces = [cpu.Memory];
        Convention = new JsrConvention(cpu);
        Instructions = new InstructionSet(cpu.Memory, unitCells: 1, wordWidth: 16);
        new Wi11Instructions(cpu, Instructions, new Wi11Traps(cpu)).Add();
        Wi11Directives.Add(Instructions);
    }

    public override string Id => "wi11";

    public override string Family => "Wi11";

    public override MachineManual Manual => Wi11Manual.Instance;

    public override string Summary => "The Wi11 (A-09, 560) 16-bit teaching machine";

    public override RegisterFile Registers => cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect => field ??= new Wi11Dialect(Chosen.IsOn(Wi11Dialect.TrapNames));

    public override IReadOnlyList<MachineSetting> Settings => [Wi11Dialect.TrapNames];

    public override LinkPolicy Linking { get; } = new Wi11Linking();

    public override CallingConvention Convention { get; }

    public override MachineAdvisor Advisor => field ??= new Wi11Advisor(cpu);

    public override Listing Listing { get; } = new BinaryListing();

    public override IReadOnlyList<ObjectFormat> ObjectFormats { get; } =
        [new Wi11ObjectFormat(isRelocatable: true), new Wi11ObjectFormat(isRelocatable: false)];

    public override MachineEnvironment CreateEnvironment() => new PowerOn(cpu);

    // Every address is memory, so calls return to the last word of the largest unused stretch.
    public override ulong ReturnAddress(Image image) =>
        image.LargestGap(cpu.Memory) is var (start, length) ? (start + length - 1) & 0xFFFF : 0;

    /// <summary>Exactly one condition code is always set, and the registers start as zeros.</summary>
    private sealed class PowerOn(Wi11Cpu cpu) : MachineEnvironment
    {
        public override void Reset(IMachineState machine)
        {
            machine[cpu.N] = 0;
            machine[cpu.Z] = 1;
            machine[cpu.P] = 0;
        }

        // Empty memory is no-ops, which lead here.
        public override int Returned(IMachineState machine) => throw new MachineFault(
            FaultKind.InvalidAddress, "the program has left its code and run through empty memory; end it with TRAP x25");
    }

    /// <summary>Routines are entered with JSR. There is no convention for arguments, so signatures name their registers.</summary>
    private sealed class JsrConvention(Wi11Cpu cpu) : CallingConvention
    {
        public override int WordWidth => 16;

        public override Value Unlink(IrBuilder e) => e[cpu.R[7]];

        public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.R[7]] = (long)returnAddress;

        // The ends of free memory are left alone, because programs keep their own buffers and stacks there.
        public override (ulong Start, ulong Length) Scratch(Image image) =>
            image.LargestGap(cpu.Memory) is var (start, length) ? (start + (length / 8), length * 3 / 4) : default;
    }

    private sealed class BinaryListing : Listing
    {
        protected override string FormatCells(Machine machine, long address, IReadOnlyList<ulong> cells)
        {
            var contents = cells is [var word] ? $"{Numerals.Hex(word, 4)} {Numerals.Binary(word, 16)}" : string.Empty;
            return $"({Numerals.Hex((ulong)address, 4)}) {contents,-21}";
        }
    }
}
