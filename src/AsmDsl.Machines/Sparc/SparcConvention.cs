using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>Arguments go in %o0 to %o5 and then on the stack, a word at a time. Results come back in %o0 and %o1, or in %f0 and %f1.</summary>
internal sealed class SparcConvention(SparcCpu cpu) : CallingConvention
{
    public const ulong ScratchStart = 0x70000000, ScratchLength = 0x10000000;

    public const int RegisterWords = 6;

    // Above the 16 saved registers and the pointer to a returned structure.
    public const int FirstArgumentHome = 68;

    public override int WordWidth => 32;

    public override Register StackPointer => cpu.Sp;

    public override IReadOnlyList<Register> ArgumentRegisters => [.. cpu.R.Skip(8).Take(RegisterWords)];

    public override IReadOnlyList<Register> ResultRegisters => [cpu.O0, cpu.R[9], cpu.Fpu.F[0], cpu.Fpu.F[1]];

    public override IReadOnlyList<Register> CalleeSaved => [.. cpu.R.Skip(16)];

    // %g2 to %g7 are left out, because programs keep their own globals there.
    public override IReadOnlyList<Register> CallerSaved => [cpu.G1, .. ArgumentRegisters, .. cpu.Fpu.F, cpu.N, cpu.Z, cpu.V, cpu.C, cpu.Fpu.Fcc];

    public override bool IsBinding => true;

    public override CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
    {
        var words = 0;
        var places = arguments.Select(argument => argument.Width > 32 ? new[] { Word(words++), Word(words++) } : [Word(words++)]).ToList();
        Place[] answer = result switch
        {
            null => [],
            { IsFloat: true } => [.. cpu.Fpu.F.Take(result.Value.Width / 32).Select(Place.In)],
            { Width: > 32 } => [Word(0), Word(1)],
            _ => [Word(0)],
        };
        return new CallPlan(places, answer, -(int)Bits.AlignUp(FirstArgumentHome + (4 * Math.Max(words, RegisterWords)), 8));
    }

    public override Value Unlink(IrBuilder e) => e[cpu.O7] + 8;

    public override void Link(IrBuilder e, ulong returnAddress) => e[cpu.O7] = (long)returnAddress - 8;

    public override (ulong Start, ulong Length) Scratch(Image image) => (ScratchStart, ScratchLength);

    private Place Word(int index) => index < RegisterWords ? Place.In(cpu.R[8 + index]) : Place.OnStack(FirstArgumentHome + (4 * index), 32);
}
