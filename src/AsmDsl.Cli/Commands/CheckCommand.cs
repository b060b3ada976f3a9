using System.CommandLine;
using AsmDsl.Analysis;
using AsmDsl.Diagnostics;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl check</c>.</summary>
internal sealed class CheckCommand() : ProgramCommand("check", "Print a program's errors, warnings and hints.")
{
    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var diagnostics = new DiagnosticBag();
        ProgramAnalyzer.Analyze(ReadFiles(parsed).Link(diagnostics), diagnostics);
        return DiagnosticPrinter.Report(diagnostics, terminal.Output);
    }
}
