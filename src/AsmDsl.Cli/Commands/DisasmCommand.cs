using System.CommandLine;
using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl disasm</c>.</summary>
internal sealed class DisasmCommand : ProgramCommand
{
    private readonly Option<string> output;

    public DisasmCommand()
        : base("disasm", "Write a program as source that assembles to the same contents.") =>
        output = AddOption("--output", "FILE", "The file to write. The default is standard output.", "-o");

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var files = ReadFiles(parsed, terminal);
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var program = files.Link(diagnostics);
        var cells = program.Image.Segments.Sum(segment => (long)segment.Cells.Count);
        if (cells > Limits.DisassembledCells)
        {
            var message = $"the program fills {cells} addresses, and disasm takes at most {Limits.DisassembledCells}; give it fewer files";
            diagnostics.Report(Rules.LimitExceeded, default, message);
        }

        DiagnosticPrinter.Print(diagnostics, terminal.Error);
        files.SuggestMachine(diagnostics, terminal);
        if (diagnostics.HasErrors)
        {
            return ExitStatus.SourceErrors;
        }

        var disassembly = Disassembly.Of(program);
        using var outputs = new OutputFiles(files.Paths, terminal.Output);
        outputs.Add(parsed.GetValue(output) ?? "-", Encoding.UTF8.GetBytes(disassembly.Text));
        outputs.Commit();
        if (!disassembly.IsExact)
        {
            terminal.Error.WriteLine(
                $"asmdsl: {files.Machine.Id} source cannot say all that this program holds, such as its addresses, "
                + "so the text assembles differently");
        }

        return ExitStatus.Success;
    }
}
