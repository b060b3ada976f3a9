namespace AsmDsl.Simulation.Compiling;

/// <summary>The slots after a machine's registers, through which compiled code and the interpreter hand over to each other.</summary>
/// <param name="first">The first slot that is no register.</param>
/// <param name="spaces">The number of memory spaces.</param>
internal sealed class HandoverSlots(int first, int spaces)
{
    private const int SlotsPerGroup = 1 + LazyFlags.MostOperands;

    /// <summary>The steps that may still be taken.</summary>
    public int Budget => first;

    /// <summary>The target of the last computed jump.</summary>
    public int Target => first + 1;

    /// <summary>The number of slots, with the registers'.</summary>
    public int End => DeferredNumber(LazyFlags.MostGroups);

    /// <summary>The mask that turns an address into the byte offset of its entry in a space's page cache.</summary>
    public int CacheMask(int space) => first + 2 + space;

    /// <summary>The <see cref="DeferredFlags.Number"/> that a group of flags waits for, or <see cref="DeferredFlags.None"/>.</summary>
    public int DeferredNumber(int group) => CacheMask(spaces) + (group * SlotsPerGroup);

    /// <summary>An operand of the computation that a group of flags waits for.</summary>
    public int DeferredOperand(int group, int index) => DeferredNumber(group) + 1 + index;
}
