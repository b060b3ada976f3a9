using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Ibcm;

/// <summary>
/// The Itty Bitty Computing Machine: one accumulator and 4096 words, with no indexing but what a program builds for itself.
/// </summary>
internal sealed class IbcmMachine : Machine
{
    private const int LastAddress = 0xFFF;

    public IbcmMachine()
    {
        // Byte order shows only in binary images, and the C++ simulator's are little-endian.
        var memory = new MemorySpace(0, "memory", 16, 12) { IsBigEndian = false };
        var accumulator = Registers.Add("accumulator", 16);
        Spaces = [memory];
        Convention = new BrlConvention(accumulator);
        Instructions = new InstructionSet(memory, unitCells: 1, wordWidth: 16);
        Dialect = new IbcmDialect(Instructions);
        new IbcmInstructions(Instructions, accumulator).Add();
    }

    public override string Id => "ibcm";

    public override string Family => "Ibcm";

    public override string Summary => "The Itty Bitty Computing Machine";

    public override RegisterFile Registers { get; } = new();

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; }

    public override LinkPolicy Linking { get; } = new();

    public override CallingConvention Convention { get; }

    public override IReadOnlyList<ObjectFormat> ObjectFormats { get; } = [new IbcmHexFormat(), new IbcmBinaryFormat()];

    public override bool ModifiesOwnCode => true;

    public override bool ProgramsReturn => false;

    public override MachineEnvironment CreateEnvironment() => new();

    public override ulong ReturnAddress(Image image) => LastAddress;

    /// <summary>
    /// Routines are entered with brl, and give their result in the accumulator. That holds the return address at entry, so arguments
    /// go at the end of memory, where programs keep a stack: the first at FFF, the second at FFE.
    /// </summary>
    private sealed class BrlConvention(Register accumulator) : CallingConvention
    {
        public override int WordWidth => 16;

        public override IReadOnlyList<Register> ArgumentRegisters => [accumulator];

        public override IReadOnlyList<Register> ResultRegisters => [accumulator];

        public override CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
        {
            if (result?.Width > WordWidth || arguments.Any(shape => shape.Width > WordWidth))
            {
                return null;
            }

            // There is no stack pointer, so an offset on the stack is an address.
            var places = arguments.Select((_, i) => new[] { Place.OnStack(LastAddress - i, WordWidth) });
            return new CallPlan([.. places], result is null ? [] : [Place.In(accumulator)]);
        }

        public override Value Unlink(IrBuilder e) => e[accumulator];

        public override void Link(IrBuilder e, ulong returnAddress) => e[accumulator] = (long)returnAddress;

        // Arrays run on from the end of the program and stacks down from the end of memory, so both get room.
        public override (ulong Start, ulong Length) Scratch(Image image)
        {
            var (start, length) = image.LargestGap(image.Machine.DataSpace);
            return (start + (length / 4), length / 2);
        }
    }
}
