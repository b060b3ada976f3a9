using System.CommandLine;
using System.Text;
using AsmDsl.Cli.Debugging;
using AsmDsl.Cli.Running;
using AsmDsl.Debugging;
using AsmDsl.Editing.Adapter;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl dap</c>.</summary>
internal sealed class DapCommand()
    : ToolCommand("dap", "Serve an editor with the Debug Adapter Protocol, on standard input and output.")
{
    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        using var host = new AdapterHost();
        DebugAdapter.Run(terminal.Input.Stream, terminal.Output.Stream, host);
        return ExitStatus.Success;
    }

    private sealed class AdapterHost : IAdapterHost, IDisposable
    {
        private ProgramFolder? folder;

        public Machine ChooseMachine(AssemblySource[] sources, string? id, string[] settings, bool needsEntry, Action<string> note)
        {
            using var notes = new MemoryStream();
            try
            {
                var purpose = needsEntry ? Purpose.Running : Purpose.Building;
                return new MachineChooser(sources, settings, isUntrusted: false, purpose, new Channel(() => notes, () => false)).Choose(id);
            }
            catch (Exception failure) when (failure is UsageException or FaultyDescriptionException)
            {
                throw new DebuggerException(InLaunchTerms(failure.Message));
            }
            finally
            {
                note(InLaunchTerms(Encoding.UTF8.GetString(notes.ToArray())));
            }
        }

        public IFileStore OpenFolder(string path, Action<string> note)
        {
            folder?.Dispose();
            folder = new ProgramFolder(path, ProgramRun.DefaultOutputLimit, text => note(InLaunchTerms(text) + "\n"));
            return new FolderFileStore(folder);
        }

        public void Dispose() => folder?.Dispose();

        private static string InLaunchTerms(string message) => message
            .Replace("pass -m ID", "set \"machine\"")
            .Replace("pass -m ", "set \"machine\" to ")
            .Replace("with -m", "with \"machine\"")
            .Replace("with --files", "with \"cwd\"");
    }
}
