using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Fickell;

/// <summary>The FICKELL: four pages of 4096 32-bit words, of which only page 0 runs code.</summary>
internal sealed class FickellMachine : Machine
{
    private readonly FickellCpu cpu = new();

    public FickellMachine()
    {
        Spaces = [cpu.Memory];
        Convention = new JlkConvention(cpu);
        Instructions = new InstructionSet(cpu.Memory, unitCells: 1, wordWidth: 32);
        new FickellInstructions(cpu, Instructions).Add();
        new FickellDirectives(Instructions).Add();
    }

    public override string Id => "fickell";

    public override string Family => "Fickell";

    public override string Summary => "The FICKELL 32-bit teaching machine, with four pages of memory";

    public override RegisterFile Registers => cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; } = new FickellDialect();

    public override LinkPolicy Linking { get; } = new FickellLinking();

    public override CallingConvention Convention { get; }

    public override Listing Listing { get; } = new FickellListing();

    public override IReadOnlyList<ObjectFormat> ObjectFormats { get; } =
        [new FickellObjectFormat(isRelocatable: true), new FickellObjectFormat(isRelocatable: false)];

    public override IReadOnlyList<MachineSetting> Settings => [FickellEnvironment.DumpAtHalt, FickellEnvironment.Debug];

    public override MachineEnvironment CreateEnvironment() => new FickellEnvironment(cpu);

    public override IEnumerable<MemoryRegion> Regions(Image image) =>
        [new MemoryRegion(cpu.Memory, 0, FickellCpu.MemorySize, MemoryAccess.All, "the four pages")];

    public override ulong ReturnAddress(Image image) => FickellCpu.ReturnAddress;

    /// <summary>Routines are entered with <c>JLK 7</c>. Arguments have no convention, so signatures name their registers.</summary>
    private sealed class JlkConvention(FickellCpu cpu) : CallingConvention
    {
        public override int WordWidth => 32;

        public override int? RealWidth(bool isDouble) => null;

        public override Value Unlink(IrBuilder e) => e[cpu.R[7]];

        public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.R[7]] = (long)returnAddress;

        // Page 0 is left alone, because programs name its words by number.
        public override (ulong Start, ulong Length) Scratch(Image image) => image.Segments
            .Select(segment => Math.Max(segment.End, FickellCpu.PageSize))
            .Append((ulong)FickellCpu.PageSize)
            .Select(start => (Start: start, Length: NextUsedAddress(image, start) - start))
            .OrderByDescending(gap => gap.Length)
            .First();

        private static ulong NextUsedAddress(Image image, ulong start) => image.Segments
            .Where(segment => segment.End > start)
            .Select(segment => Math.Max(segment.Address, start))
            .Append((ulong)FickellCpu.MemorySize)
            .Min();
    }
}
