using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>The o32 convention: four words of arguments in $a0 to $a3 and the rest on the stack, but leading reals in $f12 and $f14.</summary>
internal sealed class MipsConvention(MipsCpu cpu) : CallingConvention
{
    private const int RegisterWords = 4;

    public override int WordWidth => 32;

    public override Register StackPointer => cpu.Sp;

    public override IReadOnlyList<Register> ArgumentRegisters => [.. Run(cpu.R, 4, 7), .. Run(cpu.F, 12, 15)];

    public override IReadOnlyList<Register> ResultRegisters => [.. Run(cpu.R, 2, 3), .. Run(cpu.F, 0, 3)];

    public override IReadOnlyList<Register> CalleeSaved => [.. Run(cpu.R, 16, 23), cpu.R[30], .. Run(cpu.F, 20, 31)];

    public override IReadOnlyList<Register> CallerSaved =>
        [.. Run(cpu.R, 1, 15), .. Run(cpu.R, 24, 25), cpu.Hi, cpu.Lo, .. Run(cpu.F, 0, 19), .. cpu.Conditions];

    public override bool IsBinding => true;

    public override CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
    {
        var (places, words) = (new List<Place[]>(), 0);
        var leadingReals = arguments.Take(2).TakeWhile(argument => argument.IsFloat).Count();
        foreach (var argument in arguments)
        {
            var first = (int)Bits.AlignUp(words, WordsOf(argument));
            places.Add(places.Count < leadingReals ? Pair(argument, i => Place.In(cpu.F[12 + (2 * places.Count) + i])) : Pair(argument, i => Word(first + i)));
            words = first + WordsOf(argument);
        }

        var answer = result is { } shape ? Pair(shape, i => Place.In(shape.IsFloat ? cpu.F[i] : cpu.R[2 + i])) : [];
        return new CallPlan(places, answer, -(int)Bits.AlignUp(4 * Math.Max(words, RegisterWords), 8));
    }

    public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.Ra] = (long)returnAddress;

    public override Value Unlink(IrBuilder e) => e[cpu.Ra];

    public override (ulong Start, ulong Length) Scratch(Image image) => (MipsLayout.ScratchStart, MipsLayout.ScratchLength);

    private static IEnumerable<Register> Run(Register[] registers, int first, int last) => registers.Take(last + 1).Skip(first);

    private static int WordsOf(ValueShape shape) => shape.Width > 32 ? 2 : 1;

    /// <summary>The high word of two is the second.</summary>
    private static Place[] Pair(ValueShape shape, Func<int, Place> word) => WordsOf(shape) == 2 ? [word(1), word(0)] : [word(0)];

    private Place Word(int index) => index < RegisterWords ? Place.In(cpu.R[4 + index]) : Place.OnStack(4 * index, 32);
}
