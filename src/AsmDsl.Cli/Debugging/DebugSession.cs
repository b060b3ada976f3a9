using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>Reads the debugger's commands and carries them out.</summary>
internal sealed class DebugSession
{
    private const string Places = """
        A PLACE is a label, an address, :LINE or FILE:LINE. An ADDRESS or VALUE is a
        sum of numbers, labels and registers, such as table+8. Numbers are decimal, or
        hex after 0x. A TYPE is a C# number type, char or string; a word by default.
        An empty line repeats a step. Ctrl-C pauses the program.
        """;

    private readonly Entry[] commands;
    private readonly Func<string[], Debuggee?> load;
    private Debuggee program;
    private bool hasQuit;

    /// <summary>Starts on a program, given the way to load others, which gives null if they have errors.</summary>
    public DebugSession(Debuggee program, Func<string[], Debuggee?> load)
    {
        (this.program, this.load) = (program, load);
        commands =
        [
            new("step [N]", "s trace t si stepi", "Run one instruction, or N.", MotionCommands.Step, Repeats: true),
            new("next [N]", "n over ni nexti", "The same, but run a call to its end.", MotionCommands.Next, Repeats: true),
            new("out", "finish", "Run until this routine returns.", MotionCommands.Out),
            new("run", "r continue c", "Run on until something stops the program.", MotionCommands.Run, Repeats: true),
            new("until PLACE", "u", "Run on to a place.", MotionCommands.Until),
            new("back [N]", "bs", "Undo one instruction, or N.", MotionCommands.Back, Repeats: true),
            new("reverse", "rc", "Go back to the last breakpoint or watchpoint.", MotionCommands.Reverse, Repeats: true),
            new("restart", "", "Go back to the start, and undo all edits.", MotionCommands.Restart),
            new("break [PLACE]", "b", "Stop before an instruction; alone, list all.", PointCommands.Break),
            new("watch REGISTER | ADDRESS [read] [N]", "w", "Stop after a change, or a write to N cells.", PointCommands.Watch),
            new("delete NUMBER | all", "d", "Remove breakpoints and watchpoints.", PointCommands.Delete),
            new("reg [REGISTER [VALUE]]", "regs registers", "Show the registers, or show or set one.", ViewCommands.Registers),
            new("print REGISTER | ADDRESS [TYPE] [N]", "p", "Show a register, or N values in memory.", MemoryCommands.Print),
            new("dump [ADDRESS [, ADDRESS]]", "x", "Show a range of memory.", MemoryCommands.Dump),
            new("edit ADDRESS [TYPE] VALUE...", "e", "Write values, or a \"string\", to memory.", MemoryCommands.Edit),
            new("set WHAT VALUE", "", "Write to a register or to memory.", ViewCommands.Set),
            new("stack [N]", "bt backtrace where", "Show the calls that have not returned.", ViewCommands.Stack),
            new("list [PLACE [N]]", "l", "Show the source around a place.", ViewCommands.List),
            new("disasm [PLACE [N]]", "disassemble", "Show the instructions in memory.", ViewCommands.Disassemble),
            new("view", "v", "Show again where the program is.", ViewCommands.View),
            new("symb [TEXT]", "symbols", "List the symbols, or those that contain TEXT.", ViewCommands.Symbols),
            new("input [TEXT]", "", "Add a line of input; alone, show the unread.", ViewCommands.Input),
            new("retype", "", "Drop the input that has not been read.", ViewCommands.Retype),
            new("output", "", "Show all that the program has written.", ViewCommands.Output),
            new("load [FILE...]", "", "Load other files, or the same ones again.", Load),
            new("help [COMMAND]", "h ?", "Describe the commands.", Help),
            new("quit", "q exit", "Leave.", Quit),
        ];
    }

    /// <summary>Runs to the end of the commands, and returns the exit status. A script goes on after a mistake, but does not succeed.</summary>
    public int Run()
    {
        var (console, hasFailed, repeated) = (program.Console, false, string.Empty);
        program.ShowStop(console.IsTyped ? "Type 'help' for the commands." : null);
        while (!hasQuit && console.ReadCommand()?.Trim() is { } typed)
        {
            var line = typed.Length == 0 && console.IsTyped ? repeated : typed;
            if (line is "" or ['#', ..])
            {
                continue;
            }

            try
            {
                repeated = string.Empty;
                var name = string.Concat(line.TakeWhile(character => !char.IsWhiteSpace(character)));
                var command = Find(name);
                command.Run(program, new Arguments(line[name.Length..].TrimStart(), command.Usage));
                repeated = command.Repeats ? line : string.Empty;
            }
            catch (Exception failure) when (failure is UsageException or IOException or MachineFault)
            {
                console.WriteError($"error: {DiagnosticPrinter.Printable(failure.Message)}");
                hasFailed = true;
            }
        }

        program.Timeline.SaveFiles();
        return hasFailed && !console.IsTyped ? ExitStatus.Usage : ExitStatus.Success;
    }

    private Entry Find(string name)
    {
        if (Array.Find(commands, command => command.Names.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } found)
        {
            return found;
        }

        var hint = Spelling.Suggest(name, commands.SelectMany(command => command.Names).Where(known => known.Length > 2));
        throw new UsageException($"expected a command, not '{name}'{(hint.Length > 0 ? hint : "; 'help' lists them")}");
    }

    private void Load(Debuggee current, Arguments arguments)
    {
        program = load([.. arguments.TakeRest().Select(word => word.Trim('"'))]) ?? throw new UsageException("the files have errors, so the program is as it was");
        program.ShowStop(current.Points.All.Count > 0 ? "Loaded; the breakpoints and watchpoints are gone." : "Loaded.");
    }

    private void Help(Debuggee current, Arguments arguments)
    {
        var topic = arguments.TakeIfAny() is { } name ? Find(name) : null;
        arguments.End();
        current.Console.WriteLine(topic is null
            ? string.Join('\n', commands.Select(command => $"{command.Usage,-35} {command.Summary}")) + "\n\n" + Places
            : $"{topic.Usage}\n  {topic.Summary}\n  Names: {string.Join(", ", topic.Names)}");
    }

    private void Quit(Debuggee current, Arguments arguments)
    {
        arguments.End();
        hasQuit = true;
    }

    private sealed record Entry(string Usage, string Aliases, string Summary, Action<Debuggee, Arguments> Run, bool Repeats = false)
    {
        public string[] Names { get; } = [Usage.Split(' ')[0], .. Aliases.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }
}
