using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Inference;

/// <summary>A program as one machine would take it.</summary>
/// <param name="Program">What it links to.</param>
/// <param name="Unreadable">The number of its statements that the machine cannot read.</param>
/// <param name="Errors">The number of all its errors.</param>
internal sealed record Candidate(LinkedProgram Program, int Unreadable, int Errors)
{
    public Machine Machine => Program.Machine;

    public Image Image => Program.Image;

    public static Candidate Try(Machine machine, Func<Machine, DiagnosticBag, LinkedProgram> link)
    {
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var program = link(machine, diagnostics);
        var errors = diagnostics.Each().Where(found => found.Severity == AssemblySeverity.Error).ToList();
        var unreadable = errors.Count(error => error.Rule == Rules.Syntax || error.Rule == Rules.UnknownInstruction);
        return new Candidate(program, unreadable, errors.Count);
    }
}
