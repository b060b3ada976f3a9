using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// The o32 convention: four words of arguments in $a0 to $a3 and the rest on the stack, but leading reals in $f12 and $f14.
/// </summary>
internal sealed class MipsConvention(MipsCpu cpu) : CConvention
{
    private const int RegisterWords = 4, RealArguments = 2;

    public override Register StackPointer => cpu.Sp;

    public override IReadOnlyList<Register> ArgumentRegisters => [.. Run(cpu.R, 4, 7), .. Run(cpu.F, 12, 15)];

    public override IReadOnlyList<Register> ResultRegisters => [.. Run(cpu.R, 2, 3), .. Run(cpu.F, 0, 3)];

    public override IReadOnlyList<Register> CalleeSaved => [.. Run(cpu.R, 16, 23), cpu.R[30], .. Run(cpu.F, 20, 31)];

    public override IReadOnlyList<Register> CallerSaved =>
        [.. Run(cpu.R, 1, 15), .. Run(cpu.R, 24, 25), cpu.Hi, cpu.Lo, .. Run(cpu.F, 0, 19), .. cpu.Conditions];

    /// <summary>Every argument has words of its own, aligned to its size, even if it travels in a floating-point register.</summary>
    public override ValuePlaces NextArgument(ref ArgumentCursor cursor, ValueShape shape)
    {
        var words = shape.Width > 32 ? 2 : 1;
        var first = (int)Bits.AlignUp(cursor.Words, words);
        cursor.Words = first + words;

        var isLeadingReal = shape.IsFloat && !cursor.IsVariadic && cursor.Reals < RealArguments;
        if (isLeadingReal)
        {
            return InRegisters(cpu.F, 12 + (2 * cursor.Reals++), shape);
        }

        // No later real is a leading one.
        cursor.Reals = RealArguments;
        return words == 2 ? new(Low: Word(first), High: Word(first + 1)) : new(Word(first));
    }

    public override ValuePlaces PlacesOfResult(ValueShape shape) =>
        shape.IsFloat ? InRegisters(cpu.F, 0, shape) : InRegisters(cpu.R, 2, shape);

    public override ulong CallSite(IMachineState state) => state[cpu.Ra] - (state.Image.Machine.Instructions.HasDelaySlots ? 8UL : 4);

    public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.Ra] = (long)returnAddress;

    public override Value Unlink(IrBuilder e) => e[cpu.Ra];

    public override (ulong Start, ulong Length) Scratch(Image image) => (MipsLayout.ScratchStart, MipsLayout.ScratchLength);

    protected override int FrameBytes(ArgumentCursor used) => (int)Bits.AlignUp(4 * Math.Max(used.Words, RegisterWords), 8);

    private static IEnumerable<Register> Run(Register[] registers, int first, int last) => registers.Take(last + 1).Skip(first);

    private static ValuePlaces InRegisters(Register[] registers, int first, ValueShape shape) =>
        new(Low: Place.In(registers[first]), High: shape.Width > 32 ? Place.In(registers[first + 1]) : null);

    private Place Word(int index) => index < RegisterWords ? Place.In(cpu.R[4 + index]) : Place.OnStack(4 * index, 32);
}
