using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Cli;

/// <summary>The program that a command line names.</summary>
internal sealed record ProgramFiles(Machine Machine, AssemblySource[] Sources, long? LoadAddress, string[] Arguments)
{
    public LinkedProgram Link(DiagnosticBag diagnostics, bool isRelocatable = false) =>
        Assembler.Link(Machine, Sources, [], new LinkOptions(LoadAddress, isRelocatable), diagnostics);

    /// <summary>Links a program that must have an entry, and prints its diagnostics. Null if it has errors.</summary>
    public Image? LinkToRun(Terminal terminal)
    {
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var image = Link(diagnostics).Image;
        if (!diagnostics.HasErrors && image.Entry is null)
        {
            ReportNoEntry(diagnostics);
        }

        DiagnosticPrinter.Print(diagnostics, terminal.Error);
        return diagnostics.HasErrors ? null : image;
    }

    private void ReportNoEntry(DiagnosticBag diagnostics)
    {
        var names = Machine.Linking.EntryNames;
        var advice = names.Length > 0 ? $"label its first instruction {string.Join(" or ", names)}" : "it has no instructions";
        diagnostics.Report(Rules.UndefinedSymbol, new SourceSpan(Sources[0].Text, 0, 0), $"the program has nowhere to start; {advice}");
    }
}
