using System.Numerics;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Paths;
using AsmDsl.Verification.Terms;
using AsmDsl.Verification.Translating;

namespace AsmDsl.Verification.Solving;

/// <summary>Turns a claim into a formula, and asks a solver for an input that breaks it.</summary>
internal sealed class SolverProof
{
    // Most mistakes show within a few laps, and those are far cheaper to search than the whole bound.
    private const int FirstLoopBound = 4;

    private readonly Claim claim;
    private readonly Replayer replayer;
    private readonly Inquiry inquiry;
    private readonly Term[] inputs;
    private readonly Term broken;
    private readonly Term doubted;
    private readonly StepTally steps;

    private SolverProof(Claim claim, Replayer replayer, Inquiry inquiry)
    {
        (this.claim, this.replayer, this.inquiry) = (claim, replayer, inquiry);
        var translator = new ClaimTranslator(claim, inquiry);
        inputs = translator.Inputs;
        inquiry.Assume(translator.Truth(claim.Given));
        broken = !translator.Truth(claim.Body) & inquiry.Assumption;
        doubted = inquiry.Doubts.Aggregate(inquiry.Terms.False, (any, doubt) => any | doubt.When);
        steps = translator.Steps;
    }

    public static ProofResult Run(Claim claim, ProofOptions options, CancellationToken deadline)
    {
        using var process = new SolverProcess(options.Solver, deadline);
        var replayer = new Replayer(claim);
        var solver = new Solver(process);
        var proof = Attempt(Math.Min(FirstLoopBound, options.LoopBound));
        if (options.LoopBound > FirstLoopBound && proof.inquiry.Doubts.Any(doubt => doubt.IsBound))
        {
            if (proof.Search() is { Outcome: ProofOutcome.Refuted } early)
            {
                return early;
            }

            proof = Attempt(options.LoopBound);
        }

        return proof.Search() ?? proof.Conclude();

        SolverProof Attempt(int bound) => new(claim, replayer, new Inquiry(solver, options with { LoopBound = bound }, deadline));
    }

    /// <summary>Null if no input breaks the claim or is in doubt.</summary>
    private ProofResult? Search()
    {
        if (Find(broken | doubted) is not { } first)
        {
            return null;
        }

        if ((doubted.IsFalse ? first : Find(broken & !doubted)) is { } wrong)
        {
            return replayer.Refute(wrong) ?? throw replayer.NotRepeated(wrong);
        }

        string? reason = null;
        foreach (var doubt in inquiry.Doubts)
        {
            // An input that is known only to run for long is not worth the simulator's time.
            if (Find(doubt.When) is { } suspect)
            {
                if (!doubt.IsBound && replayer.Refute(suspect) is { } refutation)
                {
                    return refutation;
                }

                reason ??= $"for {Wording.Of(claim.Name(suspect))}, {doubt.Reason}";
            }
        }

        return ProofResult.Unknown(reason ?? $"{inquiry.Solver.Name} contradicted itself");
    }

    private ProofResult Conclude()
    {
        if (inquiry.Solver.Find(inquiry.Assumption, [.. inputs, steps.Count]) is not { } sample)
        {
            return ProofResult.Unknown(Wording.NoInput);
        }

        var reason = $"{inquiry.Solver.Name} found that no input breaks the claim, and every path was followed to its end";
        BigInteger[] fewest, most;
        try
        {
            (fewest, most) = (Extreme(sample, steps.Least), Extreme(sample, steps.Most));
        }
        catch (Exception stop) when (stop is UndecidedException || (stop is OperationCanceledException && !inquiry.Options.Cancellation.IsCancellationRequested))
        {
            return ProofResult.Proved($"{reason}; it did not find the step counts in time", null, null);
        }

        return ProofResult.Proved(reason, replayer.Witness(Box(fewest), (long)fewest[^1]), replayer.Witness(Box(most), (long)most[^1]));
    }

    /// <summary>The input whose steps come nearest to a limit that none passes. The limit itself is usually reached, so it is tried first.</summary>
    private BigInteger[] Extreme(BigInteger[] best, long limit)
    {
        var (count, isLeast) = (steps.Count, limit < best[^1]);
        for (var target = limit; best[^1] != limit; target = limit + (((long)best[^1] - limit) / 2))
        {
            var reaches = isLeast ? !count.Like(target).LessUnsigned(count) : !count.LessUnsigned(count.Like(target));
            if (inquiry.Solver.Find(inquiry.Assumption & reaches, [.. inputs, count]) is { } better)
            {
                best = better;
            }
            else
            {
                limit = isLeast ? target + 1 : target - 1;
            }
        }

        return best;
    }

    private object[]? Find(Term formula) => inquiry.Solver.Find(formula, inputs) is { } values ? Box(values) : null;

    private object[] Box(BigInteger[] values) => [.. claim.Parameters.Select((parameter, i) => NumberType.Box(claim.Types[i].Wrap(values[i]), parameter.Type))];
}
