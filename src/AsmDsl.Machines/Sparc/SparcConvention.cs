using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>
/// Arguments go in %o0 to %o5 and then on the stack, a word at a time. Results come back in %o0 and %o1, or in %f0 and %f1.
/// </summary>
internal sealed class SparcConvention(SparcCpu cpu) : CConvention
{
    private const int RegisterWords = 6;

    // Above the 16 saved registers and the pointer to a returned structure.
    private const int FirstArgumentHome = 68;

    public override Register StackPointer => cpu.Sp;

    public override IReadOnlyList<Register> ArgumentRegisters => [.. cpu.R.Skip(8).Take(RegisterWords)];

    public override IReadOnlyList<Register> ResultRegisters => [cpu.O0, cpu.R[9], cpu.Fpu.F[0], cpu.Fpu.F[1]];

    public override IReadOnlyList<Register> CalleeSaved => [.. cpu.R.Skip(16)];

    // %g2 to %g7 are left out, because programs keep their own globals there.
    public override IReadOnlyList<Register> ProductRegisters => [cpu.Y];

    public override IReadOnlyList<Register> CallerSaved =>
        [cpu.G1, .. ArgumentRegisters, .. cpu.Fpu.F, cpu.N, cpu.Z, cpu.V, cpu.C, cpu.Fpu.Fcc];

    public override ValuePlaces NextArgument(ref ArgumentCursor cursor, ValueShape shape)
    {
        var first = Word(cursor.Words++);
        return shape.Width > 32 ? new(High: first, Low: Word(cursor.Words++)) : new(first);
    }

    public override ValuePlaces PlacesOfResult(ValueShape shape)
    {
        var first = Place.In(shape.IsFloat ? cpu.Fpu.F[0] : cpu.O0);
        var second = Place.In(shape.IsFloat ? cpu.Fpu.F[1] : cpu.R[9]);
        return shape.Width > 32 ? new(High: first, Low: second) : new(first);
    }

    public override ulong CallSite(IMachineState state) => state[cpu.O7];

    /// <summary>gcc's position-independent code calls helpers such as <c>__sparc_get_pc_thunk.l7</c>.</summary>
    public override bool IsAddressThunk(string label) => label.Contains("thunk");

    public override Value Unlink(IrBuilder e) => e[cpu.O7] + 8;

    public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.O7] = (long)returnAddress - 8;

    public override (ulong Start, ulong Length) Scratch(Image image) => (UserMemory.ScratchStart, UserMemory.ScratchLength);

    protected override int FrameBytes(ArgumentCursor used) =>
        (int)Bits.AlignUp(FirstArgumentHome + (4 * Math.Max(used.Words, RegisterWords)), 8);

    private Place Word(int index) =>
        index < RegisterWords ? Place.In(cpu.R[8 + index]) : Place.OnStack(FirstArgumentHome + (4 * index), 32);
}
