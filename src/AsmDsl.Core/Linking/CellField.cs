namespace AsmDsl.Linking;

/// <summary>Some bits of a statement's cells, which need not be next to each other.</summary>
/// <param name="Offset">The number of cells before the first that holds any.</param>
/// <param name="Cells">The number of cells that are read as one value.</param>
/// <param name="Mask">The bits of that value.</param>
internal sealed record CellField(int Offset, int Cells, ulong Mask)
{
    /// <summary>Gathers the field's bits into a number, for the statement at an offset.</summary>
    public ulong Read(CellBuffer cells, long statement)
    {
        var word = cells.Read(statement + Offset, Cells);
        ulong value = 0;
        foreach (var (inWord, inValue) in BitPairs())
        {
            value |= (word & inWord) == 0 ? 0 : inValue;
        }

        return value;
    }

    /// <summary>Scatters the low bits of a number over the field, for the statement at an offset.</summary>
    public void Write(CellBuffer cells, long statement, ulong value)
    {
        var word = cells.Read(statement + Offset, Cells) & ~Mask;
        foreach (var (inWord, inValue) in BitPairs())
        {
            word |= (value & inValue) == 0 ? 0 : inWord;
        }

        cells.Write(statement + Offset, word, Cells);
    }

    /// <summary>Each bit of the mask, with the bit of the field's value that it holds.</summary>
    private IEnumerable<(ulong InWord, ulong InValue)> BitPairs()
    {
        ulong inValue = 1;
        for (ulong inWord = 1; inWord != 0; inWord <<= 1)
        {
            if ((Mask & inWord) != 0)
            {
                yield return (inWord, inValue);
                inValue <<= 1;
            }
        }
    }
}
