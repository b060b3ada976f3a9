using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>
/// The System V ABI. Arguments go in r3 to r10 and f1 to f8, and then on the stack. Results come back in r3 and r4, or f1.
/// </summary>
internal sealed class PowerPcConvention(PowerPcCpu cpu) : CConvention
{
    public const int FrameAlignment = 16;

    /// <summary>The bottom of a frame: the old r1, and the word in which a callee saves lr.</summary>
    public const int FrameHeader = 8;

    /// <summary>The bit of CR that tells a routine with a <c>...</c> whether any double is in a register.</summary>
    public const int PassesDoubles = 6;

    private const int FirstWord = 3, FirstReal = 1, RegistersOfAKind = 8, FirstSaved = 14;

    public override Register StackPointer => cpu.Sp;

    public override IReadOnlyList<Register> ArgumentRegisters =>
        [.. cpu.R.Skip(FirstWord).Take(RegistersOfAKind), .. cpu.Fpu.F.Skip(FirstReal).Take(RegistersOfAKind)];

    public override IReadOnlyList<Register> ResultRegisters => [cpu.R[FirstWord], cpu.R[FirstWord + 1], cpu.Fpu.F[FirstReal]];

    public override IReadOnlyList<Register> CalleeSaved => [.. cpu.R.Skip(FirstSaved), .. cpu.Fpu.F.Skip(FirstSaved), .. SavedBits];

    public override IReadOnlyList<Register> CallerSaved =>
    [
        cpu.R[0], .. cpu.R.Take(13).Skip(FirstWord), .. cpu.Fpu.F.Take(FirstSaved),
        .. cpu.CrBits.Except(SavedBits), cpu.Ctr, cpu.Ca, cpu.Ov,
    ];

    /// <summary>Those of cr2 to cr4.</summary>
    private IEnumerable<Register> SavedBits => cpu.CrBits.Skip(2 * 4).Take(3 * 4);

    public override ValuePlaces NextArgument(ref ArgumentCursor cursor, ValueShape shape)
    {
        if (shape.IsFloat && cursor.Reals < RegistersOfAKind)
        {
            return new(Place.In(cpu.Fpu.F[FirstReal + cursor.Reals++]));
        }

        var words = shape.Width > 32 ? 2 : 1;
        if (!shape.IsFloat)
        {
            // A long long takes an aligned pair. Once one has gone on the stack, so does every later integer.
            var first = (int)Bits.AlignUp(cursor.Words, words);
            cursor.Words = first + words;
            if (cursor.Words <= RegistersOfAKind)
            {
                return InRegisters(FirstWord + first, words);
            }
        }

        var offset = FrameHeader + (int)Bits.AlignUp(cursor.StackBytes, 4 * words);
        cursor.StackBytes = offset + (4 * words) - FrameHeader;
        return words == 1 ? new(Place.OnStack(offset, 32)) : new(High: Place.OnStack(offset, 32), Low: Place.OnStack(offset + 4, 32));
    }

    public override ValuePlaces PlacesOfResult(ValueShape shape) =>
        shape.IsFloat ? new(Place.In(cpu.Fpu.F[FirstReal])) : InRegisters(FirstWord, shape.Width > 32 ? 2 : 1);

    /// <summary>
    /// A <c>va_list</c> here has a byte each for the integer and floating-point registers that are used up, the address of the arguments on
    /// the stack, and the address at which the argument registers were stored.
    /// </summary>
    public override Func<ValueShape, long> OpenList(IMachineState state, long list)
    {
        var cursor = new ArgumentCursor { Words = (int)At(0, 1), Reals = (int)At(1, 1) };
        var onStack = base.OpenList(state, At(4, 4));
        var stored = At(8, 4);
        return shape =>
        {
            var (low, high) = NextArgument(ref cursor, shape);
            return (high ?? low).Register switch
            {
                null => onStack(shape),
                { Role: RegisterRole.Float } => stored + (4 * RegistersOfAKind) + (8 * (cursor.Reals - 1)),
                var register => stored + (4 * (Array.IndexOf(cpu.R, register) - FirstWord)),
            };
        };

        long At(int offset, int bytes) => (long)state.Load(cpu.Memory, (uint)(list + offset), bytes);
    }

    public override int WideAlignment => 8;

    public override ulong CallSite(IMachineState state) => state[cpu.Lr] - 4;

    public override Value Unlink(IrBuilder e) => e[cpu.Lr];

    public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.Lr] = (long)returnAddress;

    public override (ulong Start, ulong Length) Scratch(Image image) => (UserMemory.ScratchStart, UserMemory.ScratchLength);

    protected override int FrameBytes(ArgumentCursor used) => (int)Bits.AlignUp(FrameHeader + used.StackBytes, FrameAlignment);

    private ValuePlaces InRegisters(int first, int words) =>
        words == 1 ? new(Place.In(cpu.R[first])) : new(High: Place.In(cpu.R[first]), Low: Place.In(cpu.R[first + 1]));
}
