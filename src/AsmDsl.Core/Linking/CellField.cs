namespace AsmDsl.Linking;

/// <summary>An operand whose field a loader can adjust.</summary>
internal interface IRelocatable
{
    /// <summary>Where its bits are; null if they need no adjusting, as for a displacement.</summary>
    CellField? Field { get; }
}

/// <summary>Some bits of a statement's cells, which need not be next to each other.</summary>
/// <param name="Offset">The number of cells before the first that holds any.</param>
/// <param name="Cells">The number of cells that are read as one value.</param>
/// <param name="Mask">The bits of that value.</param>
internal sealed record CellField(int Offset, int Cells, ulong Mask)
{
    public ulong Read(CellBuffer cells, long statement)
    {
        var (word, value, next) = (cells.Read(statement + Offset, Cells), 0UL, 1UL);
        for (var rest = Mask; rest != 0; rest &= rest - 1, next <<= 1)
        {
            value |= (word & Lowest(rest)) == 0 ? 0 : next;
        }

        return value;
    }

    public void Write(CellBuffer cells, long statement, ulong value)
    {
        var word = cells.Read(statement + Offset, Cells) & ~Mask;
        for (var rest = Mask; rest != 0; rest &= rest - 1, value >>= 1)
        {
            word |= (value & 1) == 0 ? 0 : Lowest(rest);
        }

        cells.Write(statement + Offset, word, Cells);
    }

    private static ulong Lowest(ulong bits) => bits & (~bits + 1);
}
