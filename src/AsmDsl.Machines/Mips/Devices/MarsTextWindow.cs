using AsmDsl.Devices;

namespace AsmDsl.Machines.Mips;

/// <summary>The window of MARS's display, which can be cleared and has a cursor. Its text is the program's output too.</summary>
internal sealed class MarsTextWindow : Device, ITextScreen
{
    private const byte MoveCursor = 7, Clear = 12;

    private uint[]? cells;
    private int cursor;

    // In MARS the size follows that of the window.
    public int Columns => 100;

    public int Rows => 40;

    /// <summary>Until the program moves the cursor, its output shows all that there is to see.</summary>
    public bool HasDrawn { get; private set; }

    private int Size => Columns * Rows;

    public uint[] Capture() => (uint[]?)cells?.Clone() ?? new uint[Size];

    /// <summary>Acts on a word that has been sent to the display.</summary>
    public void Show(uint word)
    {
        switch ((byte)word)
        {
            case Clear:
                cells = null;
                cursor = 0;
                break;
            case MoveCursor:
                var column = Math.Min((int)(word >> 20), Columns - 1);
                var row = Math.Min((int)(word >> 8) & 0xFFF, Rows - 1);
                cursor = (row * Columns) + column;
                HasDrawn = true;
                break;
            case var character:
                MarsSystemCalls.WriteCharacter(Board.Machine.Host, character);
                Put(character);
                break;
        }
    }

    public override Device Clone()
    {
        var copy = (MarsTextWindow)base.Clone();
        copy.cells = (uint[]?)cells?.Clone();
        return copy;
    }

    private void Put(byte character)
    {
        cells ??= new uint[Size];
        if (cursor == Size)
        {
            cursor -= Columns;
            Array.Copy(cells, Columns, cells, 0, cursor);
            Array.Clear(cells, cursor, Columns);
        }

        if (character == '\n')
        {
            cursor += Columns - (cursor % Columns);
        }
        else
        {
            cells[cursor++] = character;
        }
    }
}
