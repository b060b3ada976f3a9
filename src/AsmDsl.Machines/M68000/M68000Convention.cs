using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>
/// As C compilers call: each argument is a long word on the stack, the first at 4(SP). The result comes back in D0, or in D0 and D1.
/// </summary>
internal sealed class M68000Convention(M68000Cpu cpu) : CallingConvention
{
    public override int WordWidth => 32;

    public override Register StackPointer => cpu.Sp;

    public override IReadOnlyList<Register> ResultRegisters => [cpu.D[0], cpu.D[1]];

    public override IReadOnlyList<Register> CalleeSaved => [.. cpu.D.Skip(2), .. cpu.A.Skip(2).Take(5)];

    public override IReadOnlyList<Register> CallerSaved => [cpu.D[0], cpu.D[1], cpu.A[0], cpu.A[1]];

    public override CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
    {
        var words = 1;
        var places = arguments.Select(argument => LongWords(argument, _ => Place.OnStack(4 * words++, 32))).ToList();
        return new CallPlan(places, result is { } shape ? LongWords(shape, i => Place.In(cpu.D[i])) : [], -4 * words);
    }

    public override int PoppedByReturn => 4;

    public override Value Unlink(IrBuilder e)
    {
        var back = e.Load(cpu.Memory, e[cpu.Sp], 4);
        e[cpu.Sp] += PoppedByReturn;
        return back;
    }

    public override void Link(IrBuilder e, ulong returnAddress) => e.Store(cpu.Memory, e[cpu.Sp], Value.Of(returnAddress, 32));

    // The ends of free memory are left alone: the stacks are at the top, and programs keep buffers just after themselves.
    public override (ulong Start, ulong Length) Scratch(Image image) =>
        image.LargestGap(cpu.Memory) is var (start, length) ? ((start + (length / 4)) & ~7UL, length / 2) : default;

    private static Place[] LongWords(ValueShape shape, Func<int, Place> place) => shape.Width > 32 ? [place(0), place(1)] : [place(0)];
}
