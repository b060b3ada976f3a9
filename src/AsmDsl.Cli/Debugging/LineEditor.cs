namespace AsmDsl.Cli.Debugging;

/// <summary>
/// Reads a line key by key, with the arrow keys and a history. Unlike the terminal's own editing, it comes back on Ctrl-C.
/// </summary>
/// <param name="readKey">Waits for a key, without echoing it.</param>
/// <param name="write">Writes to the terminal.</param>
internal sealed class LineEditor(Func<ConsoleKeyInfo> readKey, Action<string> write)
{
    private const char ControlA = '\x01';
    private const char ControlC = '\x03';
    private const char ControlD = '\x04';
    private const char ControlE = '\x05';
    private const char ControlU = '\x15';
    private const char ControlZ = '\x1A';
    private const string EraseToEnd = "\e[K";

    private readonly List<string> history = [];
    private string line = string.Empty;
    private int cursor;

    /// <summary>The line, or null for Ctrl-D on an empty one. Only commands have a history, and Ctrl-C starts one afresh.</summary>
    /// <exception cref="OperationCanceledException">Ctrl-C was pressed in a line that is not a command.</exception>
    public string? ReadLine(string prompt, bool isCommand)
    {
        try
        {
            return Edit(prompt, isCommand);
        }
        finally
        {
            write("\n");
        }
    }

    private string? Edit(string prompt, bool isCommand)
    {
        StartLine(prompt);
        var recalled = history.Count;
        while (true)
        {
            var key = readKey();
            switch (key.Key, key.KeyChar)
            {
                case (ConsoleKey.Enter, _) or (_, '\n'):
                    if (isCommand)
                    {
                        Remember(line);
                    }

                    return line;
                case (_, ControlD or ControlZ) when line.Length == 0:
                    return null;
                case (_, ControlC) when isCommand:
                    write("^C\n");
                    StartLine(prompt);
                    break;
                case (_, ControlC):
                    write("^C");
                    throw new OperationCanceledException();
                case (ConsoleKey.UpArrow, _) when isCommand:
                    recalled = Math.Max(recalled - 1, 0);
                    Recall(recalled);
                    break;
                case (ConsoleKey.DownArrow, _) when isCommand:
                    recalled = Math.Min(recalled + 1, history.Count);
                    Recall(recalled);
                    break;
                default:
                    var (newLine, newCursor) = AfterEditingKey(key);
                    Redraw(newLine, newCursor);
                    break;
            }
        }
    }

    private void StartLine(string prompt)
    {
        line = string.Empty;
        cursor = 0;
        write(prompt);
    }

    private void Remember(string command)
    {
        if (command.Length > 0 && command != history.LastOrDefault())
        {
            history.Add(command);
        }
    }

    /// <summary>Shows an earlier command. The place after the last one is an empty line.</summary>
    private void Recall(int index)
    {
        var command = index < history.Count ? history[index] : string.Empty;
        Redraw(command, command.Length);
    }

    private (string Line, int Cursor) AfterEditingKey(ConsoleKeyInfo key) => (key.Key, key.KeyChar) switch
    {
        (ConsoleKey.LeftArrow, _) => (line, Math.Max(0, cursor - 1)),
        (ConsoleKey.RightArrow, _) => (line, Math.Min(line.Length, cursor + 1)),
        (ConsoleKey.Home, _) or (_, ControlA) => (line, 0),
        (ConsoleKey.End, _) or (_, ControlE) => (line, line.Length),
        (ConsoleKey.Backspace, _) when cursor > 0 => (line.Remove(cursor - 1, 1), cursor - 1),
        (ConsoleKey.Delete, _) when cursor < line.Length => (line.Remove(cursor, 1), cursor),
        (_, ControlU) => (line[cursor..], 0),
        (_, var typed) when !char.IsControl(typed) => (line.Insert(cursor, typed.ToString()), cursor + 1),
        _ => (line, cursor),
    };

    /// <summary>Redraws from the first character that differs. The prompt is left alone, since it may be the program's.</summary>
    private void Redraw(string newLine, int newCursor)
    {
        var kept = Math.Min(cursor, line.AsSpan().CommonPrefixLength(newLine));
        var backToChange = new string('\b', cursor - kept);
        var erase = newLine.Length < line.Length ? EraseToEnd : string.Empty;
        var backToCursor = new string('\b', newLine.Length - newCursor);
        write(backToChange + newLine[kept..] + erase + backToCursor);
        line = newLine;
        cursor = newCursor;
    }
}
