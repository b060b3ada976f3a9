namespace AsmDsl.Cli.Debugging;

/// <summary>Reads a line from the keyboard, with the arrow keys and a history. Unlike the terminal's own editing, it comes back on Ctrl-C.</summary>
internal sealed class LineEditor(Channel screen)
{
    private readonly List<string> history = [];
    private string line = string.Empty;
    private int cursor;

    /// <summary>The line, or null for Ctrl-D. Ctrl-C starts a command afresh.</summary>
    /// <exception cref="OperationCanceledException">Ctrl-C was pressed in a line that is not a command.</exception>
    public string? ReadLine(string prompt, bool isCommand)
    {
        Console.TreatControlCAsInput = true;
        try
        {
            return Edit(prompt, isCommand);
        }
        finally
        {
            screen.Write("\n");
            Console.TreatControlCAsInput = false;
        }
    }

    private string? Edit(string prompt, bool isCommand)
    {
        (line, cursor) = (string.Empty, 0);
        screen.Write(prompt);
        for (var recalled = history.Count; ;)
        {
            var key = Console.ReadKey(intercept: true);
            switch (key.Key, key.KeyChar)
            {
                case (ConsoleKey.Enter, _) or (_, '\n'):
                    history.AddRange(isCommand && line.Length > 0 && line != history.LastOrDefault() ? [line] : []);
                    return line;
                case (_, '\x04' or '\x1A') when line.Length == 0:
                    return null;
                case (_, '\x03'):
                    screen.Write(isCommand ? "^C\n" + prompt : "^C");
                    (line, cursor) = isCommand ? (string.Empty, 0) : throw new OperationCanceledException();
                    break;
                case (ConsoleKey.UpArrow or ConsoleKey.DownArrow, _) when isCommand:
                    recalled = Math.Clamp(recalled + (key.Key == ConsoleKey.UpArrow ? -1 : 1), 0, history.Count);
                    var earlier = history.ElementAtOrDefault(recalled) ?? string.Empty;
                    Show(earlier, earlier.Length);
                    break;
                default:
                    var (text, position) = After(key);
                    Show(text, position);
                    break;
            }
        }
    }

    private (string Line, int Cursor) After(ConsoleKeyInfo key) => (key.Key, key.KeyChar) switch
    {
        (ConsoleKey.LeftArrow, _) => (line, Math.Max(0, cursor - 1)),
        (ConsoleKey.RightArrow, _) => (line, Math.Min(line.Length, cursor + 1)),
        (ConsoleKey.Home, _) or (_, '\x01') => (line, 0),
        (ConsoleKey.End, _) or (_, '\x05') => (line, line.Length),
        (ConsoleKey.Backspace, _) when cursor > 0 => (line.Remove(cursor - 1, 1), cursor - 1),
        (ConsoleKey.Delete, _) when cursor < line.Length => (line.Remove(cursor, 1), cursor),
        (_, '\x15') => (line[cursor..], 0),
        (_, var typed) when !char.IsControl(typed) => (line.Insert(cursor, typed.ToString()), cursor + 1),
        _ => (line, cursor),
    };

    /// <summary>Redraws from the first character that differs. The prompt is left alone, since it may be the program's.</summary>
    private void Show(string text, int position)
    {
        var same = Math.Min(cursor, line.AsSpan().CommonPrefixLength(text));
        screen.Write(new string('\b', cursor - same) + text[same..] + (text.Length < line.Length ? "\e[K" : string.Empty) + new string('\b', text.Length - position));
        (line, cursor) = (text, position);
    }
}
