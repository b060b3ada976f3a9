using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// The procedure call standard with hardware floating point. Integers go in r0 to r3 and floats in s0 to s15, and then on the stack.
/// A 64-bit value starts at an even register, or at a multiple of 8. The floats of C's <c>...</c> travel as integers do.
/// </summary>
/// <remarks>The cursor's <c>Reals</c> has a bit for each single that is taken, since a float fills a gap before a double.</remarks>
internal sealed class ArmConvention(ArmCpu cpu, bool isBinding) : CConvention
{
    private const int IntegerRegisters = 4, SingleRegisters = 16;

    public override Register StackPointer => cpu.Sp;

    public override bool IsBinding => isBinding;

    public override int WideAlignment => 8;

    public override IReadOnlyList<Register> ArgumentRegisters { get; } =
        [.. cpu.R.Take(IntegerRegisters), .. cpu.Fpu.S.Take(SingleRegisters)];

    public override IReadOnlyList<Register> ResultRegisters { get; } = [cpu.R[0], cpu.R[1], cpu.Fpu.S[0], cpu.Fpu.S[1]];

    public override IReadOnlyList<Register> CalleeSaved { get; } = [.. cpu.R.Skip(4).Take(8), .. cpu.Fpu.S.Skip(SingleRegisters)];

    public override IReadOnlyList<Register> CallerSaved => [.. ArgumentRegisters, cpu.Ip, cpu.N, cpu.Z, cpu.C, cpu.V, cpu.Fpu.Relation];

    public override ValuePlaces NextArgument(ref ArgumentCursor cursor, ValueShape shape)
    {
        var words = WordsOf(shape);
        if (cursor.IsVariadic)
        {
            return TakeVariadic(ref cursor, words);
        }

        var inRegisters = shape.IsFloat ? TakeSingles(ref cursor, words) : TakeIntegers(ref cursor, words);
        return inRegisters ?? TakeStack(ref cursor, words);
    }

    public override ValuePlaces PlacesOfResult(ValueShape shape) => In(shape.IsFloat ? cpu.Fpu.S : cpu.R, 0, WordsOf(shape));

    public override ulong CallSite(IMachineState state) => state[cpu.Lr] - 4;

    public override Value Unlink(IrBuilder e) => e[cpu.Lr];

    public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.Lr] = (long)returnAddress;

    public override (ulong Start, ulong Length) Scratch(Image image) => (UserMemory.ScratchStart, UserMemory.ScratchLength);

    protected override int FrameBytes(ArgumentCursor used) => (int)Bits.AlignUp(used.StackBytes, 8);

    private static int WordsOf(ValueShape shape) => shape.Width > 32 ? 2 : 1;

    private static ValuePlaces In(Register[] registers, int first, int words) =>
        new(Place.In(registers[first]), words == 2 ? Place.In(registers[first + 1]) : null);

    private static ValuePlaces TakeStack(ref ArgumentCursor cursor, int words)
    {
        var offset = (int)Bits.AlignUp(cursor.StackBytes, 4 * words);
        cursor.StackBytes = offset + (4 * words);
        return new(Place.OnStack(offset, 32), words == 2 ? Place.OnStack(offset + 4, 32) : null);
    }

    /// <summary>
    /// A variadic function pushes r0 to r3 below the other arguments, and aligns by address. So if sp is 4 off a multiple of 8,
    /// printf finds its first double in r1 and r2. Some courses rely on that.
    /// </summary>
    private ValuePlaces TakeVariadic(ref ArgumentCursor cursor, int words)
    {
        var skew = cursor.Misalignment / 4;
        var first = (int)Bits.AlignUp(cursor.Words + skew, words) - skew;
        cursor.Words = first + words;
        return new(Word(first), words == 2 ? Word(first + 1) : null);

        Place Word(int index) => index < IntegerRegisters ? Place.In(cpu.R[index]) : Place.OnStack(4 * (index - IntegerRegisters), 32);
    }

    private ValuePlaces? TakeIntegers(ref ArgumentCursor cursor, int words)
    {
        var first = (int)Bits.AlignUp(cursor.Words, words);
        cursor.Words = first + words;
        return cursor.Words <= IntegerRegisters ? In(cpu.R, first, words) : null;
    }

    private ValuePlaces? TakeSingles(ref ArgumentCursor cursor, int words)
    {
        for (var first = 0; first < SingleRegisters; first += words)
        {
            var wanted = (int)Bits.Mask(words) << first;
            if ((cursor.Reals & wanted) == 0)
            {
                cursor.Reals |= wanted;
                return In(cpu.Fpu.S, first, words);
            }
        }

        // Once one float has gone to the stack, no gap is filled.
        cursor.Reals = (int)Bits.Mask(SingleRegisters);
        return null;
    }
}
