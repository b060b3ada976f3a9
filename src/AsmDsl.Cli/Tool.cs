using System.CommandLine;
using System.Text;
using AsmDsl.Cli.Commands;
using AsmDsl.Diagnostics;

namespace AsmDsl.Cli;

/// <summary>Reads the command line and carries it out.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("Assembles, checks and runs programs for textbook machines.")
        {
            new RunCommand(),
            new BuildCommand(),
            new CheckCommand(),
            new LinkCommand(),
            new DisasmCommand(),
            new MachinesCommand(),
        };

        // A file or a program's argument may start with @.
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0)
            {
                var command = parsed.CommandResult.Command == root ? string.Empty : parsed.CommandResult.Command.Name + " ";
                throw new UsageException($"{parsed.Errors[^1].Message.TrimEnd('.')}; see asmdsl {command}--help");
            }

            return parsed is { Action: null, CommandResult.Command: ToolCommand chosen } ? chosen.Execute(parsed, terminal) : ShowHelpOrVersion(parsed, terminal);
        }
        catch (Exception failure) when (failure is UsageException or IOException)
        {
            terminal.Error.WriteLine($"asmdsl: {failure.Message}");
            return ExitStatus.Usage;
        }
        catch (OutOfMemoryException)
        {
            terminal.Error.WriteLine($"asmdsl: error {Rules.LimitExceeded.Id}: the program needs more memory than this process may have; make it smaller");
            return ExitStatus.SourceErrors;
        }
    }

    private static int ShowHelpOrVersion(ParseResult parsed, Terminal terminal)
    {
        using var writer = new StreamWriter(terminal.Output.Stream, new UTF8Encoding(false), leaveOpen: true);
        return parsed.Invoke(new InvocationConfiguration { Output = writer, Error = writer });
    }
}
