using System.CommandLine;
using AsmDsl.Cli.Debugging;
using AsmDsl.Cli.Running;
using AsmDsl.Debugging;
using AsmDsl.Sources;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl debug</c>.</summary>
internal sealed class DebugCommand : SimulationCommand
{
    private readonly Option<string> input;

    public DebugCommand()
        : base("debug", "Step through a program, forwards and back. Commands are read from standard input; 'help' lists them.") =>
        input = AddOption("--input", "FILE", "The program's input. By default it is typed, or given with the input command.");

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var files = ReadFiles(parsed, terminal);
        var options = ReadOptions(parsed, files);
        using var console = new DebugConsole(terminal);
        using var streams = new ProgramStreams(console);
        using var folder = new ProgramFolder(ReadFolder(parsed, files), options.OutputLimit, console.WriteError);
        if (parsed.GetValue(input) is { } path)
        {
            streams.Input.Append(DiskFile.Read(path), isLast: true);
        }

        return Load(files) is { } debugger ? new DebugSession(debugger, console, Reload).Run() : ExitStatus.SourceErrors;

        Debugger? Reload(string[] paths)
        {
            var chosenPaths = paths.Length > 0 ? paths : files.Sources.Select(source => source.Name);
            return Load(files with { Sources = [.. chosenPaths.Select(AssemblySource.FromFile)] });
        }

        Debugger? Load(ProgramFiles chosen)
        {
            if (chosen.LinkToRun(terminal) is not { } image)
            {
                return null;
            }

            files = chosen;
            return new Debugger(new ProgramImage(image), chosen.Sources, options, streams, new FolderFileStore(folder));
        }
    }
}
