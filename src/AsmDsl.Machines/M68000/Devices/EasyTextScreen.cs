using AsmDsl.Devices;

namespace AsmDsl.Machines.M68000;

/// <summary>The characters that fit in EASy68K's window, as a screen of their own.</summary>
internal sealed class EasyTextScreen : Device, IPaintedTextScreen
{
    public int Columns => Screen.Columns;

    public int Rows => Screen.Rows;

    /// <summary>All of its text has gone to the output too.</summary>
    public bool HasDrawn => false;

    private EasyScreen Screen => Board.Find<EasyScreen>()!;

    public uint[] Capture()
    {
        var text = Screen.Text ?? new TextGrid();
        var columns = Columns;
        return [.. Enumerable.Range(0, columns * Rows).Select(i => (uint)text[i % columns, i / columns])];
    }
}
