using System.Numerics;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Paths;
using AsmDsl.Verification.Terms;
using AsmDsl.Verification.Translating;

namespace AsmDsl.Verification.Solving;

/// <summary>Turns a claim into a formula, and asks a solver for an input that breaks it.</summary>
/// <remarks>
/// The formula is exact only for inputs that violate no <see cref="ProofObligation"/>. So a claim is proved when no input makes it false
/// and none violates an obligation, and it is refuted only by an input that also fails on the simulator.
/// </remarks>
internal sealed class SolverProof
{
    // Most mistakes show within a few laps, and those are far cheaper to search than the whole bound.
    private const int FirstLoopBound = 4;

    private readonly Claim claim;
    private readonly Replayer replayer;
    private readonly ProofContext context;
    private readonly Term[] inputs;
    private readonly Term broken;
    private readonly Term violated;
    private readonly StepTally steps;

    private SolverProof(Claim claim, Replayer replayer, ProofContext context)
    {
        this.claim = claim;
        this.replayer = replayer;
        this.context = context;
        var translator = new ClaimTranslator(claim, context);
        inputs = translator.Inputs;
        context.Assume(translator.Truth(claim.Given));
        broken = !translator.Truth(claim.Body) & context.Assumption;
        violated = context.Obligations.Aggregate(context.Terms.False, (any, obligation) => any | obligation.Violation);
        steps = translator.Steps;
    }

    public static ProofResult Run(Claim claim, ProofOptions options, CancellationToken deadline)
    {
        using var process = new SolverProcess(options.Solver, deadline);
        var replayer = new Replayer(claim);
        var solver = new Solver(process);
        var proof = Attempt(Math.Min(FirstLoopBound, options.LoopBound));
        if (options.LoopBound > FirstLoopBound && proof.context.Obligations.Any(obligation => obligation.IsBound))
        {
            if (proof.Search() is { Outcome: ProofOutcome.Refuted } early)
            {
                return early;
            }

            proof = Attempt(options.LoopBound);
        }

        return proof.Search() ?? proof.Conclude();

        SolverProof Attempt(int bound) => new(claim, replayer, new ProofContext(solver, options with { LoopBound = bound }, deadline));
    }

    /// <summary>Null if no input breaks the claim or violates an obligation.</summary>
    private ProofResult? Search()
    {
        if (Find(broken | violated) is not { } first)
        {
            return null;
        }

        var counterexample = violated.IsFalse ? first : Find(broken & !violated);
        if (counterexample is null)
        {
            return ExplainViolation();
        }

        return replayer.Refute(counterexample) ?? throw replayer.NotRepeated(counterexample);
    }

    /// <summary>Tries an input that violates each obligation on the simulator, where it may well fault or throw.</summary>
    private ProofResult ExplainViolation()
    {
        string? reason = null;
        foreach (var obligation in context.Obligations)
        {
            if (Find(obligation.Violation) is not { } suspect)
            {
                continue;
            }

            // An input that is known only to run for long is not worth the simulator's time.
            if (!obligation.IsBound && replayer.Refute(suspect) is { } refutation)
            {
                return refutation;
            }

            reason ??= $"for {Wording.Of(claim.Name(suspect))}, {obligation.Reason}";
        }

        return ProofResult.Unknown(reason ?? $"{context.Solver.Name} contradicted itself");
    }

    private ProofResult Conclude()
    {
        if (FindWithSteps(context.Assumption) is not { } sample)
        {
            return ProofResult.Unknown(Wording.NoInput);
        }

        var reason = $"{context.Solver.Name} found that no input breaks the claim, and every path was followed to its end";
        Sample fewest;
        Sample most;
        try
        {
            fewest = Extreme(sample, steps.Least);
            most = Extreme(sample, steps.Most);
        }
        catch (Exception stop) when (stop is UndecidedException || IsTimeout(stop))
        {
            return ProofResult.Proved($"{reason}; it did not find the step counts in time", null, null);
        }

        return ProofResult.Proved(reason, replayer.Witness(fewest.Input, fewest.Steps), replayer.Witness(most.Input, most.Steps));
    }

    private bool IsTimeout(Exception stop) => stop is OperationCanceledException && !context.Options.Cancellation.IsCancellationRequested;

    /// <summary>
    /// Bisects for the input whose steps come nearest to a limit that none passes.
    /// The limit itself is usually reached, so it is tried first.
    /// </summary>
    private Sample Extreme(Sample best, long limit)
    {
        var count = steps.Count;
        var seeksFewest = limit < best.Steps;
        var target = limit;
        while (best.Steps != limit)
        {
            var fallsShort = seeksFewest ? count.Like(target).LessUnsigned(count) : count.LessUnsigned(count.Like(target));
            if (FindWithSteps(context.Assumption & !fallsShort) is { } better)
            {
                best = better;
            }
            else
            {
                limit = seeksFewest ? target + 1 : target - 1;
            }

            target = limit + ((best.Steps - limit) / 2);
        }

        return best;
    }

    private object[]? Find(Term formula) => context.Solver.Find(formula, inputs) is { } values ? Box(values) : null;

    private Sample? FindWithSteps(Term formula) =>
        context.Solver.Find(formula, [.. inputs, steps.Count]) is { } values ? new Sample(Box(values), (long)values[^1]) : null;

    private object[] Box(BigInteger[] values) =>
        [.. claim.Parameters.Select((parameter, i) => NumberType.Box(claim.Types[i].Wrap(values[i]), parameter.Type))];

    /// <summary>An input, and the steps that the formula says it takes.</summary>
    private sealed record Sample(object[] Input, long Steps);
}
