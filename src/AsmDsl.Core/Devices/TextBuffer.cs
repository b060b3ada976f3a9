using AsmDsl.Semantics;

namespace AsmDsl.Devices;

/// <summary>A text screen that is ordinary memory, with one character in each cell.</summary>
internal sealed class TextBuffer(MemorySpace space, ulong start, int columns, int rows) : Device, ITextScreen
{
    public int Columns => columns;

    public int Rows => rows;

    public bool HasDrawn => Board.Machine.HasWrittenOutsideImage(space, start, (ulong)(columns * rows));

    public uint[] Capture()
    {
        var characters = new uint[columns * rows];
        Board.Machine.PeekValues(space, start, cells: 1, characters);
        return characters;
    }
}
