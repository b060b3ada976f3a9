namespace AsmDsl.Machines.M68000;

/// <summary>The characters in the window, including those beyond its right edge. A row takes no memory until it is written.</summary>
internal sealed class TextGrid
{
    public const int Columns = 256;
    public const int Rows = 128;

    private const byte Blank = (byte)' ';

    // Zero stands for a blank. No row from rowsInUse on has been written.
    private byte[]?[] rows = new byte[Rows][];
    private int rowsInUse;

    public byte this[int column, int row]
    {
        get => rows[row]?[column] is { } character and not 0 ? character : Blank;
        set
        {
            (rows[row] ??= new byte[Columns])[column] = value;
            rowsInUse = Math.Max(rowsInUse, row + 1);
        }
    }

    public void Clear()
    {
        Array.Clear(rows, 0, rowsInUse);
        rowsInUse = 0;
    }

    public void ScrollUp()
    {
        if (rowsInUse == 0)
        {
            return;
        }

        // The row that leaves is used again, so that printing makes no garbage.
        var first = rows[0];
        Array.Copy(rows, 1, rows, 0, rowsInUse - 1);
        rows[rowsInUse - 1] = first;
        if (first is not null)
        {
            Array.Clear(first, 0, Columns);
        }
    }

    /// <summary>Moves the characters of a block, and leaves blanks behind.</summary>
    public void Shift(Area block, int right, int down)
    {
        var before = Clone();
        for (var row = block.Top; row <= block.Bottom; row++)
        {
            for (var column = block.Left; column <= block.Right; column++)
            {
                this[column, row] = block.Contains(column - right, row - down) ? before[column - right, row - down] : Blank;
            }
        }
    }

    public TextGrid Clone() => new() { rows = Array.ConvertAll(rows, row => (byte[]?)row?.Clone()), rowsInUse = rowsInUse };
}
