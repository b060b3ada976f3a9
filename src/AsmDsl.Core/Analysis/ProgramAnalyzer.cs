using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Analysis;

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

        var code = new ProgramCode(program, cancellation);
        new Repairs(code).Attach(diagnostics);
        var findings = new Findings();
        if (program.Machine.Instructions.HasDelaySlots)
        {
            new DelaySlotRules(code, findings).Check();
            SlotFiller.Suggest(code, findings);
        }

        foreach (var finding in findings.Items)
        {
            diagnostics.Add(finding);
        }

        Suppressions.Apply(program, diagnostics);
    }
}
