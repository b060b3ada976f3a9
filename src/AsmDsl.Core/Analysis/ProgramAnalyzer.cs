using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Analysis;

/// <summary>A check of a linked program.</summary>
internal interface IProgramRule
{
    void Check(LinkedProgram program, DiagnosticBag diagnostics);
}

/// <summary>Finds the warnings and hints about a program, which may have errors too.</summary>
internal static class ProgramAnalyzer
{
    public static void Analyze(LinkedProgram program, DiagnosticBag diagnostics, CancellationToken cancellation = default)
    {
        foreach (var rule in program.Machine.Rules)
        {
            cancellation.ThrowIfCancellationRequested();
            rule.Check(program, diagnostics);
        }
    }
}
