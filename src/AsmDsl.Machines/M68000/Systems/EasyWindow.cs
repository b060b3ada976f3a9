using AsmDsl.Devices;
using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>The text of EASy68K's window and its cursor. It needs no board until a task asks for the <see cref="Screen"/>.</summary>
internal sealed class EasyWindow(IMachineState state)
{
    private const int TabColumns = 5;
    private const int VerticalTabRows = 4;

    private bool hasPixels;

    public TextGrid Text { get; private set; } = new();

    public int Column { get; private set; }

    public int Row { get; private set; }

    /// <summary>The picture, on which all text is drawn from now on.</summary>
    public EasyScreen Screen
    {
        get
        {
            var screen = state.Board.Get<EasyScreen>();

            // The text so far is drawn before anything can change the font.
            _ = screen.Canvas;
            hasPixels = true;
            return screen;
        }
    }

    private EasyScreen? ScreenInUse => hasPixels ? Screen : null;

    public EasyWindow Clone()
    {
        var copy = (EasyWindow)MemberwiseClone();
        copy.Text = Text.Clone();
        return copy;
    }

    public void Write(byte character)
    {
        switch ((char)character)
        {
            case >= ' ':
                Put(character);
                MoveTo(Column + 1, Row);
                break;
            case '\b':
                MoveTo(Column - 1, Row);
                break;
            case '\t':
                MoveTo(Column + TabColumns, Row);
                break;
            case '\n':
                MoveTo(Column, Row + 1);
                break;
            case '\v':
                MoveTo(Column, Row + VerticalTabRows);
                break;
            case '\f':
                Clear();
                break;
            case '\r':
                MoveTo(0, Row);
                break;
        }
    }

    public void EndLine() => MoveTo(0, Row + 1);

    public void Clear()
    {
        ScreenInUse?.Clear();
        Text.Clear();
        MoveTo(0, 0);
    }

    /// <summary>Going below the last row scrolls by one, however far below.</summary>
    public void MoveTo(int column, int row)
    {
        var screen = ScreenInUse;
        var rows = screen?.Rows ?? EasyScreen.LeastHeight / Font.Default.Height;
        if (row >= rows)
        {
            screen?.Shift(Area.At(0, 0, screen.Width, screen.WindowHeight), right: 0, down: -screen.Font.Height);
            Text.ScrollUp();
        }

        Column = Math.Min(Math.Max(column, 0), TextGrid.Columns - 1);
        Row = Math.Min(Math.Max(row, 0), rows - 1);
    }

    public byte CharacterAt(int column, int row) => Text[Math.Min(column, TextGrid.Columns - 1), Math.Min(row, TextGrid.Rows - 1)];

    /// <summary>Moves a block of characters by one, in the direction 0 up, 1 down, 2 left or 3 right.</summary>
    public void Scroll(Area block, int direction)
    {
        var isInGrid = block.Right < TextGrid.Columns - 1 && block.Bottom < TextGrid.Rows - 1;
        var (right, down) = direction switch
        {
            0 => (0, -1),
            1 => (0, 1),
            2 => (-1, 0),
            3 => (1, 0),
            _ => (0, 0),
        };
        if (!isInGrid)
        {
            return;
        }

        if (ScreenInUse is { Font: var font } screen)
        {
            var area = Area.At(block.Left * font.Width, block.Top * font.Height, block.Width * font.Width, block.Height * font.Height);
            screen.Shift(area, right * font.Width, down * font.Height);
        }

        Text.Shift(block, right, down);
    }

    private void Put(byte character)
    {
        if (ScreenInUse is { Font: var font } screen)
        {
            font.Draw(screen.Canvas, character, Column * font.Width, Row * font.Height, screen.FillColour);
        }

        Text[Column, Row] = character;
    }
}
