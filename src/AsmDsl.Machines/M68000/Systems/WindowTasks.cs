namespace AsmDsl.Machines.M68000;

/// <summary>The tasks of TRAP #15 that draw, place text and size the window.</summary>
internal readonly struct WindowTasks(TaskRegisters registers, EasyWindow window)
{
    private const int ClearScreen = 0xFF00, ReadCursor = 0x00FF;
    private const int StopBuffering = 16, StartBuffering = 17;

    private (int X, int Y) Point => (registers.Word(1), registers.Word(2));

    private (int X, int Y) SecondPoint => (registers.Word(3), registers.Word(4));

    private Area Box => Area.Between(Point.X, Point.Y, SecondPoint.X, SecondPoint.Y);

    private uint Colour => Ink.SwapRedAndBlue(registers.Long(1));

    /// <summary>Carries out a task, or returns false if it is not about the window.</summary>
    public bool Run(int task)
    {
        switch (task)
        {
            case 11:
                MoveCursor((ushort)registers.Word(1));
                return true;
            case 21:
                window.Screen.Font = Font.From(Colour, registers.Long(2));
                window.MoveTo(window.Column, window.Row);
                return true;
            case 22:
                registers.SetByte(1, window.CharacterAt(column: registers.Halves(1).Low, row: registers.Halves(1).High));
                return true;
            case 25:
                var (top, left) = registers.Halves(1);
                var (height, width) = registers.Halves(2);
                window.Scroll(Area.At(left, top, width, height), direction: registers.Word(3));
                return true;
            case 33:
                Size(window.Screen);
                return true;
            case 80 or 81 or 83 or 86 or 92 or 93 or 94 or 96:
                Control(task, window.Screen);
                return true;
            case >= 82 and <= 95:
                Draw(task, window.Screen);
                return true;
            default:
                return false;
        }
    }

    private static void DrawLine(EasyScreen screen, (int X, int Y) from, (int X, int Y) to)
    {
        Shapes.Line(screen.Canvas, new Ink(screen.PenColour, screen.Mode), screen.PenWidth, from, to);

        // EASy68K sets the last pixel apart from the rest, and so ignores the mode.
        screen.Canvas[to.X, to.Y] = screen.PenColour;
        screen.PenPosition = to;
    }

    private static void SetMode(EasyScreen screen, int mode)
    {
        switch (mode)
        {
            case <= Ink.LastMode:
                screen.Mode = mode;
                break;
            case StopBuffering:
                screen.StopBuffering();
                break;
            case StartBuffering:
                screen.StartBuffering();
                break;
        }
    }

    private void MoveCursor(int place)
    {
        switch (place)
        {
            case ClearScreen:
                window.Clear();
                break;
            case ReadCursor:
                registers.SetWord(1, (window.Column << 8) | window.Row);
                break;
            default:
                window.MoveTo(column: (sbyte)(place >> 8), row: (sbyte)place);
                break;
        }
    }

    private void Size(EasyScreen screen)
    {
        // 1 and 2 choose a window or the full screen, which look the same here.
        switch (registers.Long(1))
        {
            case 0:
                registers.SetHalves(1, screen.Width, screen.WindowHeight);
                break;
            case > 2:
                screen.Resize(width: registers.Halves(1).High, height: registers.Halves(1).Low);
                window.Clear();
                break;
        }
    }

    private void Control(int task, EasyScreen screen)
    {
        switch (task)
        {
            case 80:
                screen.PenColour = Colour;
                break;
            case 81:
                screen.FillColour = Colour;
                break;
            case 83:
                var (x, y) = Point;
                registers.SetLong(0, screen.Canvas.Contains(x, y) ? Ink.SwapRedAndBlue(screen.Canvas[x, y]) : uint.MaxValue);
                break;
            case 86:
                screen.PenPosition = Point;
                break;
            case 92:
                SetMode(screen, registers.Byte(1));
                break;
            case 93:
                screen.PenWidth = Math.Max(1, (int)registers.Byte(1));
                break;
            case 94:
                screen.Show();
                break;
            case 96:
                registers.SetWord(1, screen.PenPosition.X);
                registers.SetWord(2, screen.PenPosition.Y);
                break;
        }
    }

    private void Draw(int task, EasyScreen screen)
    {
        var pen = new Ink(screen.PenColour, screen.Mode);
        var fill = new Ink(screen.FillColour, screen.Mode);
        var (x, y) = Point;
        screen.HasDrawn = true;
        switch (task)
        {
            case 82:
                screen.Canvas[x, y] = screen.PenColour;
                break;
            case 84:
                DrawLine(screen, Point, SecondPoint);
                break;
            case 85:
                DrawLine(screen, screen.PenPosition, Point);
                break;
            case 87 or 90:
                Shapes.Rectangle(screen.Canvas, pen, screen.PenWidth, task == 87 ? fill : null, Box);
                break;
            case 88 or 91:
                Shapes.Ellipse(screen.Canvas, pen, screen.PenWidth, task == 88 ? fill : null, Box);
                break;
            case 89:
                Shapes.Flood(screen.Canvas, fill, x, y);
                break;
            case 95:
                screen.Font.Draw(screen.Canvas, registers.Text(), x, y, screen.FillColour);
                break;
        }
    }
}
