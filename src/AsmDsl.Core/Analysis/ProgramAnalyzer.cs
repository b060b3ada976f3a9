using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Analysis;

/// <summary>Finds the warnings and hints about a program, which may have errors too.</summary>
internal static class ProgramAnalyzer
{
    public static void Analyze(LinkedProgram program, DiagnosticBag diagnostics, CancellationToken cancellation = default) =>
        Analyze(program, diagnostics, looksAroundErrors: false, cache: null, cancellation);

    /// <summary>Analyses for an editor, where there is often an error: flow is checked wherever no error bears on it.</summary>
    /// <returns>The instructions whose flow could not be judged.</returns>
    public static IReadOnlyCollection<CodeNode> AnalyzeAroundErrors(LinkedProgram program, DiagnosticBag diagnostics, LiftCache? cache) =>
        Analyze(program, diagnostics, looksAroundErrors: true, cache, CancellationToken.None);

    private static IReadOnlyCollection<CodeNode> Analyze(
        LinkedProgram program, DiagnosticBag diagnostics, bool looksAroundErrors, LiftCache? cache, CancellationToken cancellation)
    {
        if (program.Modules.Sum(module => (long)module.Placements.Count) > Limits.AnalyzedStatements)
        {
            ReportTooLarge(program, diagnostics);
            return [];
        }

        foreach (var rule in program.Machine.Rules)
        {
            cancellation.ThrowIfCancellationRequested();
            rule.Check(program, diagnostics);
        }

        var code = new ProgramCode(program, cancellation, cache);
        var findings = new Findings();
        new Repairs(code).Attach(diagnostics);
        if (program.Machine.Instructions.HasDelaySlots)
        {
            new DelaySlotRules(code, findings).Check();
        }

        // After a mistake, flow is not what the writer meant, and all that could be said about it would be about that mistake again.
        var suppressions = new Suppressions(program);
        var hasNoMistakes = !diagnostics.HasErrors && findings.Items.All(suppressions.Hides);
        IReadOnlyCollection<CodeNode> unjudged = [];
        if (code.IsWhole && hasNoMistakes && !program.Machine.ModifiesOwnCode)
        {
            findings.Add(CheckFlow(code));
        }
        else if (looksAroundErrors && diagnostics.HasErrors && !program.Machine.ModifiesOwnCode)
        {
            var errors = diagnostics.Each().Where(found => found.Severity == AssemblySeverity.Error);
            unjudged = CheckFlowAround([.. errors, .. findings.Items.Where(found => !suppressions.Hides(found))], code, findings);
        }

        if (program.Machine.Instructions.HasDelaySlots)
        {
            SlotFiller.Suggest(code, findings);
        }

        // Hints come last, so that they cannot crowd warnings out of a full bag.
        diagnostics.Suppress(suppressions.Hides);
        var shown = findings.Items.Where(finding => !suppressions.Hides(finding));
        foreach (var finding in shown.OrderByDescending(finding => finding.Severity))
        {
            diagnostics.Add(finding);
        }

        return unjudged;
    }

    private static IReadOnlyCollection<CodeNode> CheckFlowAround(List<AssemblyDiagnostic> mistakes, ProgramCode code, Findings findings)
    {
        if (code.Program.Modules.Any(module => module.IsCutShort))
        {
            return code.Nodes;
        }

        var reach = new ErrorReach(code, mistakes);
        var flow = CheckFlow(code);
        flow.Retract(reach.Affects);
        findings.Add(flow);
        return reach.Nodes;
    }

    private static void ReportTooLarge(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var largest = program.Modules.OrderByDescending(module => module.Placements.Count).First();
        var message = $"only errors are looked for in a program of more than {Limits.AnalyzedStatements} statements; "
            + "check its parts apart to get warnings and hints";
        if (!diagnostics.HasErrors)
        {
            diagnostics.Report(Rules.NotAnalyzed, largest.Placements[0].Span, message);
        }

        diagnostics.Suppress(new Suppressions(program).Hides);
    }

    private static Findings CheckFlow(ProgramCode code)
    {
        var context = new FlowContext(code, new Locations(code.Machine), new Findings());
        FlowCheck[] shared =
        [
            new ForgottenSlotCheck(context), new RegisterChecks(context), new ReturnChecks(context),
            new AlignmentCheck(context), new LocalChecks(context), new EndingChecks(context),
        ];
        new FlowAnalysis(context, [.. code.Machine.Advisor.Checks(context), .. shared]).Run();
        return context.ModifiesCode ? new Findings() : context.Findings;
    }
}
