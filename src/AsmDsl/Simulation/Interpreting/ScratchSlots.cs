using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>The slots that microcode has for itself. They come after all others, and mean nothing between instructions.</summary>
/// <param name="first">The first of them, which is always zero.</param>
/// <param name="isChecked">Whether the IR is instrumented, and so has more values.</param>
internal sealed class ScratchSlots(int first, bool isChecked)
{
    /// <summary>The slot that takes the results that nothing reads.</summary>
    public int Discard => first + 1;

    public int FirstTemporary => first + 2;

    public int Temporaries => isChecked ? 48 : 20;

    /// <summary>The number of slots, with all the others.</summary>
    public int End => FirstTemporary + Temporaries;

    public Operand Constant(ulong value) => new(first, first, value);

    public Operand At(int slot) => new(slot, first, 0);

    public Operand At(Register register) => new(register.Slot, register.Selector?.Slot ?? first, 0);
}
