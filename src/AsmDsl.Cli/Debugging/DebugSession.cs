using AsmDsl.Debugging;
using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>The terminal's client of the debugger: reads commands, and has the engine carry them out.</summary>
internal sealed class DebugSession
{
    private const string HelpFooter = """
        A PLACE is a label, an address, :LINE or FILE:LINE. An ADDRESS or VALUE is a
        sum of numbers, labels and registers, such as table+8. Numbers are decimal, or
        hex after 0x. A TYPE is a C# number type, char or string; a word by default.
        An empty line repeats a step. Ctrl-C pauses the program.
        """;

    private readonly Command[] commands;
    private readonly DebugConsole console;
    private readonly Func<string[], Debugger?> load;
    private Debugger debugger;
    private string repeatableLine = string.Empty;
    private bool hasQuit;

    /// <summary>Starts on a program, given the way to load others, which gives null if they have errors.</summary>
    public DebugSession(Debugger debugger, DebugConsole console, Func<string[], Debugger?> load)
    {
        this.debugger = debugger;
        this.console = console;
        this.load = load;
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
            new("break [PLACE]", "b", "Stop before an instruction; alone, list all.", BreakpointCommands.Break),
            new("watch REGISTER | ADDRESS [read] [N]", "w", "Stop after a change, or a write to N cells.", BreakpointCommands.Watch),
            new("delete NUMBER | all", "d", "Remove breakpoints and watchpoints.", BreakpointCommands.Delete),
            new("reg [REGISTER [VALUE]]", "regs registers", "Show the registers, or show or set one.", RegisterCommands.Reg),
            new("print REGISTER | ADDRESS [TYPE] [N]", "p", "Show a register, or N values in memory.", MemoryCommands.Print),
            new("dump [ADDRESS [, ADDRESS]]", "x", "Show a range of memory.", MemoryCommands.Dump),
            new("edit ADDRESS [TYPE] VALUE...", "e", "Write values, or a \"string\", to memory.", MemoryCommands.Edit),
            new("set WHAT VALUE", "", "Write to a register or to memory.", MemoryCommands.Set),
            new("stack [N]", "bt backtrace where", "Show the calls that have not returned.", CodeCommands.Stack),
            new("list [PLACE [N]]", "l", "Show the source around a place.", CodeCommands.List),
            new("disasm [PLACE [N]]", "disassemble", "Show the instructions in memory.", CodeCommands.Disassemble),
            new("view", "v", "Show again where the program is.", CodeCommands.View),
            new("symb [TEXT]", "symbols", "List the symbols, or those that contain TEXT.", CodeCommands.Symbols),
            new("input [TEXT]", "", "Add a line of input; alone, show the unread.", StreamCommands.Input),
            new("retype", "", "Drop the input that has not been read.", StreamCommands.Retype),
            new("output", "", "Show all that the program has written.", StreamCommands.Output),
            new("load [FILE...]", "", "Load other files, or the same ones again.", Load),
            new("help [COMMAND]", "h ?", "Describe the commands.", Help),
            new("quit", "q exit", "Leave.", Quit),
        ];
    }

    private DebugContext Context => new(debugger, console);

    /// <summary>
    /// Runs to the end of the commands, and returns the exit status. A script goes on after a mistake, but fails in the end.
    /// </summary>
    public int Run()
    {
        StopPrinter.Print(Context, console.IsInteractive ? "Type 'help' for the commands." : null);
        var hasFailed = false;
        while (!hasQuit && console.ReadCommand() is { } line)
        {
            try
            {
                Execute(line.Trim());
            }
            catch (Exception failure) when (failure is UsageException or DebuggerException or IOException or MachineFault)
            {
                console.WriteError($"error: {DiagnosticPrinter.Printable(failure.Message)}");
                hasFailed = true;
            }
        }

        debugger.SaveFiles();
        return hasFailed && !console.IsInteractive ? ExitStatus.Usage : ExitStatus.Success;
    }

    private void Execute(string typed)
    {
        var line = typed.Length == 0 && console.IsInteractive ? repeatableLine : typed;
        if (line.Length == 0 || line.StartsWith('#'))
        {
            return;
        }

        // A command that fails is not repeated.
        repeatableLine = string.Empty;
        var name = string.Concat(line.TakeWhile(character => !char.IsWhiteSpace(character)));
        var command = Find(name);
        command.Run(Context, new Arguments(line[name.Length..].TrimStart(), command.Usage));
        if (command.Repeats)
        {
            repeatableLine = line;
        }
    }

    private Command Find(string name)
    {
        if (Array.Find(commands, command => command.Names.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } found)
        {
            return found;
        }

        var longNames = commands.SelectMany(command => command.Names).Where(known => known.Length > 2);
        var hint = Spelling.Suggest(name, longNames);
        throw new UsageException($"expected a command, not '{name}'{(hint.Length > 0 ? hint : "; 'help' lists them")}");
    }

    private void Load(DebugContext context, Arguments arguments)
    {
        var paths = arguments.TakeRest().Select(word => word.Trim('"'));
        var hadStopPoints = debugger.StopPoints.All.Count > 0;
        debugger = load([.. paths]) ?? throw new UsageException("the files have errors, so the program is as it was");
        StopPrinter.Print(Context, hadStopPoints ? "Loaded; the breakpoints and watchpoints are gone." : "Loaded.");
    }

    private void Help(DebugContext context, Arguments arguments)
    {
        var topic = arguments.TakeIfAny() is { } name ? Find(name) : null;
        arguments.RequireEnd();
        if (topic is not null)
        {
            console.WriteLine($"{topic.Usage}\n  {topic.Summary}\n  Names: {string.Join(", ", topic.Names)}");
            return;
        }

        console.WriteLines(commands.Select(command => $"{command.Usage,-35} {command.Summary}"));
        console.WriteLine("\n" + HelpFooter);
    }

    private void Quit(DebugContext context, Arguments arguments)
    {
        arguments.RequireEnd();
        hasQuit = true;
    }

    private sealed record Command(string Usage, string Aliases, string Summary, Action<DebugContext, Arguments> Run, bool Repeats = false)
    {
        public string[] Names { get; } = [Usage.Split(' ')[0], .. Aliases.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }
}
