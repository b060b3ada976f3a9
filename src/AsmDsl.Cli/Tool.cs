using System.CommandLine;
using System.Text;
using AsmDsl.Cli.Commands;
using AsmDsl.Diagnostics;

namespace AsmDsl.Cli;

/// <summary>Reads the command line and carries it out.</summary>
internal static class Tool
{
    private static readonly Dictionary<string, Func<ToolCommand>> Verbs = new()
    {
        ["run"] = () => new RunCommand(),
        ["debug"] = () => new DebugCommand(),
        ["check"] = () => new CheckCommand(),
        ["build"] = () => new BuildCommand(),
        ["link"] = () => new LinkCommand(),
        ["disasm"] = () => new DisasmCommand(),
        ["explain"] = () => new ExplainCommand(),
        ["machines"] = () => new MachinesCommand(),
        ["card"] = () => new CardCommand(),
        ["new"] = () => new NewCommand(),
        ["lsp"] = () => new LspCommand(),
        ["dap"] = () => new DapCommand(),
    };

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return ParseAndExecute(arguments, terminal);
        }
        catch (Exception failure) when (failure is UsageException or IOException)
        {
            terminal.Error.WriteLine($"asmdsl: {failure.Message}");
            return ExitStatus.Usage;
        }
        catch (FaultyDescriptionException failure)
        {
            DiagnosticPrinter.Print(failure.File.Mistakes, terminal.Error);
            return ExitStatus.SourceErrors;
        }
        catch (OutOfMemoryException)
        {
            terminal.Error.WriteLine(
                $"asmdsl: error {Rules.LimitExceeded.Id}: the program needs more memory than this process may have; make it smaller");
            return ExitStatus.SourceErrors;
        }
    }

    private static int ParseAndExecute(string[] arguments, Terminal terminal)
    {
        var parsed = Parse(arguments);
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command is RootCommand ? string.Empty : parsed.CommandResult.Command.Name + " ";
            throw new UsageException($"{parsed.Errors[^1].Message.TrimEnd('.')}; see asmdsl {command}--help");
        }

        return parsed is { Action: null, CommandResult.Command: ToolCommand chosen }
            ? chosen.Execute(parsed, terminal)
            : ShowHelpOrVersion(parsed, terminal);
    }

    private static ParseResult Parse(string[] arguments)
    {
        // A file or a program's argument may start with @.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };

        // A plain command needs neither the other verbs nor help. Setting those up too makes a short run 8% longer.
        var asksForHelp = Array.Exists(arguments, word => word is "-h" or "-?" or "--help" or "/h" or "/?");
        if (!asksForHelp && arguments is [var name, ..] && Verbs.TryGetValue(name, out var create))
        {
            return create().Parse(arguments, configuration);
        }

        var root = new RootCommand("Assembles, checks and runs programs for textbook machines.");
        foreach (var verb in Verbs.Values)
        {
            root.Add(verb());
        }

        return root.Parse(arguments.Length == 0 ? ["--help"] : arguments, configuration);
    }

    private static int ShowHelpOrVersion(ParseResult parsed, Terminal terminal)
    {
        using var writer = new StreamWriter(terminal.Output.Stream, new UTF8Encoding(false), leaveOpen: true);
        return parsed.Invoke(new InvocationConfiguration { Output = writer, Error = writer });
    }
}
