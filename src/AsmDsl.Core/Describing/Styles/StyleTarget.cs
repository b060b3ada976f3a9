using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Styles;

/// <summary>What a style needs to know of the machine that it is used for.</summary>
/// <param name="Instructions">Its table, with the real instructions in it.</param>
/// <param name="Data">The space of its data.</param>
/// <param name="WordWidth">The bits in a word of data.</param>
/// <param name="CellBitsOf">The bits that a cell of a space holds, which may be fewer than those that store it.</param>
internal sealed record StyleTarget(InstructionSet Instructions, MemorySpace Data, int WordWidth, Func<MemorySpace, int> CellBitsOf)
{
    /// <summary>The cells that an item of <see cref="DirectiveAction.Bits"/> takes in a space, if they are a whole number.</summary>
    public int? CellsFor(int bits, MemorySpace space)
    {
        var cellBits = CellBitsOf(space);
        var fillsStorage = cellBits == space.CellBytes * 8;
        if (bits == DirectiveAction.Word)
        {
            // A word that is one byte could not hold an address.
            var wordBits = cellBits == 8 ? Math.Max(16, WordWidth) : WordWidth;
            return fillsStorage ? (wordBits + cellBits - 1) / cellBits : 1;
        }

        if (bits == DirectiveAction.Cell || bits == cellBits)
        {
            return 1;
        }

        return fillsStorage && bits % cellBits == 0 ? bits / cellBits : null;
    }
}
