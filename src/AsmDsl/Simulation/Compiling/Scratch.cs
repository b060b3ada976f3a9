namespace AsmDsl.Simulation.Compiling;

/// <summary>The slots after a machine's registers, through which compiled code and the interpreter hand over to each other.</summary>
internal sealed class Scratch(int first, int spaces)
{
    private const int GroupSlots = 1 + LazyFlags.MostOperands;

    /// <summary>The steps that may still be taken.</summary>
    public int Budget => first;

    /// <summary>The target of the last computed jump.</summary>
    public int Target => first + 1;

    /// <summary>The number of slots, with the registers'.</summary>
    public int End => Recipe(LazyFlags.MostGroups);

    /// <summary>The mask that turns an address into the byte offset of its entry in a space's page cache.</summary>
    public int CacheMask(int space) => first + 2 + space;

    /// <summary>The number of the recipe for a group of flags, or zero if the flags themselves are up to date. Its operands follow.</summary>
    public int Recipe(int group) => CacheMask(spaces) + (group * GroupSlots);
}
