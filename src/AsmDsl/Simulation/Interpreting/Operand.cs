namespace AsmDsl.Simulation.Interpreting;

/// <summary>A register, a temporary or a constant. All three are read in the same way, so reading one takes no branch.</summary>
/// <param name="slot">Its slot. A constant has the slot that is always zero.</param>
/// <param name="selector">The slot whose value is added to that. Only a banked register has any but the one that is always zero.</param>
/// <param name="constant">The value of a constant, and otherwise zero.</param>
internal readonly struct Operand(int slot, int selector, ulong constant)
{
    public readonly uint Slot = (uint)slot;
    public readonly uint Selector = (uint)selector;
    public readonly ulong Constant = constant;
}
