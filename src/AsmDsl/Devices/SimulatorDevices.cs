namespace AsmDsl.Devices;

/// <summary>A machine's clock, screens, keyboard, mouse and interrupts, for tests.</summary>
/// <remarks>These are extensions, so that they take no names from a program's own routines and data.</remarks>
public static class SimulatorDevices
{
    /// <summary>The time on the machine's own clock. It follows from its steps or cycles and its sleeps, never from real time.</summary>
    public static TimeSpan GetTime(this Simulator simulator) => BoardOf(simulator).Clock.Elapsed;

    /// <summary>Runs on for a time on the machine's clock, starting the program if need be. It stops early as Continue does.</summary>
    /// <exception cref="MachineFaultException">The program faulted, or used up the step limit within this call.</exception>
    public static RunResult RunFor(this Simulator simulator, TimeSpan time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, TimeSpan.Zero);
        var clock = BoardOf(simulator).Clock;
        return simulator.ContinueTo(clock.After(clock.TicksIn(time)), frame: long.MaxValue);
    }

    /// <summary>
    /// Runs on until the program next sleeps, waits for an interrupt or shows its off-screen picture, starting it if need be.
    /// It stops early as Continue does.
    /// </summary>
    /// <exception cref="MachineFaultException">The program faulted, or used up the step limit within this call.</exception>
    public static RunResult RunToNextFrame(this Simulator simulator)
    {
        var frame = BoardOf(simulator).Frames + 1;
        return simulator.ContinueTo(Clock.Never, frame);
    }

    /// <summary>Adds characters to the end of the program's input, from which its keyboard takes them one at a time.</summary>
    public static void Type(this Simulator simulator, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        BoardOf(simulator).Machine.AppendInput(text);
    }

    /// <summary>Holds a key down until <see cref="ReleaseKey"/>, and types its character if it has one. Letters are lower case.</summary>
    public static void PressKey(this Simulator simulator, ConsoleKey key)
    {
        var board = BoardOf(simulator);
        if (CharacterOf(key) is { } character)
        {
            board.Machine.AppendInput(character.ToString());
        }

        board.Keyboard.Press((int)key);
    }

    /// <summary>Lets a key go.</summary>
    public static void ReleaseKey(this Simulator simulator, ConsoleKey key) => BoardOf(simulator).Keyboard.Release((int)key);

    /// <summary>Moves the mouse to a pixel of the graphic screen.</summary>
    public static void MoveMouse(this Simulator simulator, int x, int y)
    {
        var mouse = BoardOf(simulator).Mouse;
        mouse.Update(mouse.Current with { X = x, Y = y });
    }

    /// <summary>Holds a button of the mouse down until <see cref="ReleaseMouse"/>.</summary>
    public static void PressMouse(this Simulator simulator, MouseButton button = MouseButton.Left)
    {
        var mouse = BoardOf(simulator).Mouse;
        mouse.Update(mouse.Current with { Flags = mouse.Current.Flags | FlagOf(button) });
    }

    /// <summary>Lets a button of the mouse go.</summary>
    public static void ReleaseMouse(this Simulator simulator, MouseButton button = MouseButton.Left)
    {
        var mouse = BoardOf(simulator).Mouse;
        mouse.Update(mouse.Current with { Flags = mouse.Current.Flags & ~FlagOf(button) });
    }

    /// <summary>Requests an interrupt. The request waits while it is masked.</summary>
    /// <param name="simulator">The machine.</param>
    /// <param name="line">The line or level, as the machine's page numbers them.</param>
    /// <exception cref="InvalidOperationException">The machine has no interrupts.</exception>
    /// <exception cref="ArgumentOutOfRangeException">It has no such line.</exception>
    public static void RaiseInterrupt(this Simulator simulator, int line)
    {
        var board = BoardOf(simulator);
        RequireLine(board, line);
        board.Latch(line);
    }

    /// <summary>What the graphic screen shows now.</summary>
    /// <exception cref="InvalidOperationException">The machine has none.</exception>
    public static Picture GetPicture(this Simulator simulator) =>
        LiveFrame.PictureOf(BoardOf(simulator)) ?? throw new InvalidOperationException($"{simulator.Image.Machine} has no graphic screen.");

    /// <summary>The rows of the text screen, from the top, without the blanks at their ends.</summary>
    /// <exception cref="InvalidOperationException">The machine has none.</exception>
    public static IReadOnlyList<string> GetTextRows(this Simulator simulator) =>
        LiveFrame.TextRowsOf(BoardOf(simulator)) ?? throw new InvalidOperationException($"{simulator.Image.Machine} has no text screen.");

    /// <summary>The last thousand sounds that the program has asked for, oldest first. None is played.</summary>
    public static IReadOnlyList<(TimeSpan Time, string Name)> GetSounds(this Simulator simulator)
    {
        var board = BoardOf(simulator);
        return [.. board.Speaker.Played.Select(sound => (board.Clock.TimeOf(sound.Tick), sound.Name))];
    }

    internal static void RequireLine(Board board, int line)
    {
        var machine = board.Machine.Image.Machine;
        var lines = machine.Interrupts ?? throw new InvalidOperationException($"{machine.Id} has no interrupts.");
        if (line < lines.FirstLine || line > lines.LastLine)
        {
            var message = FormattableString.Invariant($"The interrupt lines of {machine.Id} are {lines.FirstLine} to {lines.LastLine}.");
            throw new ArgumentOutOfRangeException(nameof(line), line, message);
        }
    }

    private static Board BoardOf(Simulator simulator)
    {
        ArgumentNullException.ThrowIfNull(simulator);
        return simulator.Processor.Board;
    }

    private static MouseFlags FlagOf(MouseButton button) =>
        Enum.IsDefined(button) ? (MouseFlags)(1 << (int)button) : throw new ArgumentOutOfRangeException(nameof(button));

    // The values of ConsoleKey are Windows's key codes, which for these keys are ASCII.
    private static char? CharacterOf(ConsoleKey key) => key switch
    {
        >= ConsoleKey.A and <= ConsoleKey.Z => char.ToLowerInvariant((char)key),
        >= ConsoleKey.D0 and <= ConsoleKey.D9 => (char)key,
        ConsoleKey.Spacebar or ConsoleKey.Backspace or ConsoleKey.Tab or ConsoleKey.Escape => (char)key,
        ConsoleKey.Enter => '\n',
        _ => null,
    };
}
