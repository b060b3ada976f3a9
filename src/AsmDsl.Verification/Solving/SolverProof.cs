using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification.Solving;

/// <summary>
/// Decides a claim with a solver, as one <see cref="SolverCase"/> for each choice of the lengths of its arrays and strings.
/// </summary>
internal static class SolverProof
{
    public static ProofResult Run(Claim claim, ProofOptions options, CancellationToken deadline, bool countsSteps = true)
    {
        using var process = new SolverProcess(options.Solver, deadline);
        var replayer = new Replayer(claim);
        var solver = new Solver(process);
        var cases = new List<SolverCase>();
        foreach (var lengths in Combinations(claim.Domains))
        {
            deadline.ThrowIfCancellationRequested();
            cases.Add(SolverCase.Decide(claim, lengths, replayer, ContextFor, options.LoopBound));
            if (cases[^1].Objection is { Outcome: ProofOutcome.Refuted } refutation)
            {
                return refutation;
            }
        }

        if (cases.Find(each => each.Objection is not null) is { } undecided)
        {
            return undecided.Objection!;
        }

        if (cases.Select(each => each.FindSample()).FirstOrDefault(found => found is not null) is not { } sample)
        {
            return ProofResult.Unknown(Wording.NoInput);
        }

        if (replayer.TrySamples(deadline) is { } surprise)
        {
            return surprise;
        }

        var reason = $"{solver.Name} found that no input breaks the claim, and every path was followed to its end";
        replayer.Witness(sample.Input, sample.Steps);
        if (!countsSteps || FindExtremes(cases, sample, options) is not var (fewest, most))
        {
            return ProofResult.Proved($"{reason}; it did not find the step counts in time", null, null);
        }

        return ProofResult.Proved(reason, replayer.Witness(fewest.Input, fewest.Steps), replayer.Witness(most.Input, most.Steps));

        ProofContext ContextFor(int bound) => new(solver, options with { LoopBound = bound }, deadline);
    }

    /// <summary>The inputs that take the fewest and the most steps. Null if the solver gives up, or time runs out.</summary>
    private static (SolverCase.Sample Fewest, SolverCase.Sample Most)? FindExtremes(
        List<SolverCase> cases, SolverCase.Sample sample, ProofOptions options)
    {
        try
        {
            var fewest = cases.OrderBy(each => each.Steps.Least).Aggregate(sample, (best, each) => each.Improve(best, seeksFewest: true));
            var most = cases.OrderBy(each => -each.Steps.Most).Aggregate(sample, (best, each) => each.Improve(best, seeksFewest: false));
            return (fewest, most);
        }
        catch (Exception stop) when (stop is UndecidedException or OperationCanceledException)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            return null;
        }
    }

    private static IEnumerable<int[]> Combinations(InputDomain[] domains) => domains.Aggregate(
        (IEnumerable<int[]>)[[]], (heads, domain) => heads.SelectMany(head => domain.Lengths.Select(length => (int[])[.. head, length])));
}
