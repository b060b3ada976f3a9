using System.CommandLine;
using AsmDsl.Editing.Language;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl lsp</c>.</summary>
internal sealed class LspCommand : ToolCommand
{
    public LspCommand()
        : base("lsp", "Serve an editor with the Language Server Protocol, on standard input and output.")
    {
        AddSwitch("--stdio", "Has no effect. Some editors pass it to every server.");
    }

    public override int Execute(ParseResult parsed, Terminal terminal) => LanguageServer.Run(terminal.Input.Stream, terminal.Output.Stream);
}
