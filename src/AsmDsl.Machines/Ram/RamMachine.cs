using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unbounded;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Ram;

/// <summary>
/// The random-access machine of Aho, Hopcroft and Ullman: an accumulator, endless registers and two tapes, all of unbounded integers.
/// </summary>
internal sealed class RamMachine : Machine
{
    private readonly RamCpu cpu = new();
    private readonly RamInstructions table;

    public RamMachine()
    {
        Spaces = [cpu.Program, cpu.Cells, cpu.Tape];
        Convention = new RamConvention(cpu);
        Instructions = new InstructionSet(cpu.Program, unitCells: 1, wordWidth: Bits.Unbounded);
        table = new RamInstructions(cpu, Instructions, () => Chosen.IsOn(RamInstructions.Truncates));
        table.Add();
        RamTape.AddDirective(Instructions, cpu.Tape);
    }

    public override string Id => "ram";

    public override string Family => "Ram";

    public override MachineManual Manual => new() { Registers = { ["r0"] = "the accumulator" } };

    public override string Summary => "The Aho-Hopcroft-Ullman random-access machine";

    public override RegisterFile Registers => cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override MemorySpace DataSpace => cpu.Cells;

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; } = new RamDialect();

    public override LinkPolicy Linking { get; } = new();

    public override CallingConvention Convention { get; }

    public override Listing Listing { get; } = new IntegerListing();

    public override IReadOnlyList<MachineSetting> Settings => [RamEnvironment.Cost, RamInstructions.Truncates];

    public override bool HaltsAtEndOfCode => true;

    public override MachineEnvironment CreateEnvironment() => new RamEnvironment(cpu, table);

    public override ulong ReturnAddress(Image image) => image.EndOf(cpu.Program);

    /// <summary>
    /// The model has no calls. A call from C# puts its arguments in registers 1, 2 and so on, and takes the accumulator at HALT.
    /// </summary>
    private sealed class RamConvention(RamCpu cpu) : CallingConvention
    {
        public override int WordWidth => Bits.Unbounded;

        public override IReadOnlyList<Register> ResultRegisters => [cpu.Accumulator];

        public override CallPlan Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
        {
            // There is no stack pointer, so an offset on the stack is the number of a register.
            var places = arguments.Select((_, i) => new[] { Place.OnStack(i + 1, WordWidth) });
            return new CallPlan([.. places], result is null ? [] : [Place.In(cpu.Accumulator)]);
        }

        public override Value Unlink(IrBuilder e) => e[cpu.Caller];

        public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.Caller] = (long)returnAddress;

        public override (ulong Start, ulong Length) Scratch(Image image) => (1 << 24, 1 << 30);
    }
}
