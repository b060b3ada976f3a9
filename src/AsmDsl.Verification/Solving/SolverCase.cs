using System.Numerics;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Paths;
using AsmDsl.Verification.Terms;
using AsmDsl.Verification.Translating;

namespace AsmDsl.Verification.Solving;

/// <summary>
/// Turns a claim, for one length of each array and string, into a formula, and asks a solver for an input that breaks it.
/// </summary>
/// <remarks>
/// The formula is exact only for inputs that violate no <see cref="ProofObligation"/>. So a claim is proved when no input makes it false
/// and none violates an obligation, and it is refuted only by an input that also fails on the simulator.
/// </remarks>
internal sealed class SolverCase
{
    // Most mistakes show within a few laps, and those are far cheaper to search than the whole bound.
    private const int FirstLoopBound = 4;

    private readonly Claim claim;
    private readonly Replayer replayer;
    private readonly ProofContext context;
    private readonly Number[][] inputs;
    private readonly Term broken;
    private readonly Term violated;

    private SolverCase(Claim claim, int[] lengths, Replayer replayer, ProofContext context)
    {
        this.claim = claim;
        this.replayer = replayer;
        this.context = context;
        inputs = ClaimTranslator.DeclareInputs(claim, lengths, context);
        context.Assume(new ClaimTranslator(claim, context, inputs, isBody: false).Truth());
        var body = new ClaimTranslator(claim, context, inputs, isBody: true);
        broken = context.Assumption.IsFalse ? context.Assumption : !body.Truth() & context.Assumption;
        violated = context.Obligations.Aggregate(context.Terms.False, (any, obligation) => any | obligation.Violation);
        Steps = body.Steps;
    }

    public StepTally Steps { get; }

    /// <summary>Why the claim is not proved for these lengths. Null if it is.</summary>
    public ProofResult? Objection { get; private set; }

    public static SolverCase Decide(Claim claim, int[] lengths, Replayer replayer, Func<int, ProofContext> contextFor, int loopBound)
    {
        var attempt = Attempt(Math.Min(FirstLoopBound, loopBound));
        if (loopBound > FirstLoopBound && attempt.context.Obligations.Any(obligation => obligation.IsBound))
        {
            attempt.Objection = attempt.Search();
            if (attempt.Objection?.Outcome == ProofOutcome.Refuted)
            {
                return attempt;
            }

            attempt = Attempt(loopBound);
        }

        attempt.Objection = attempt.Search();
        return attempt;

        SolverCase Attempt(int bound) => new(claim, lengths, replayer, contextFor(bound));
    }

    /// <summary>Any input that meets the precondition, or null if there is none.</summary>
    public Sample? FindSample() => FindWithSteps(context.Assumption);

    /// <summary>
    /// Bisects for the input whose steps come nearest to a limit that none passes, or gives the best so far if there is none nearer.
    /// The limit itself is usually reached, so it is tried first.
    /// </summary>
    public Sample Improve(Sample best, bool seeksFewest)
    {
        var count = Steps.Count;
        var limit = seeksFewest ? Steps.Least : Steps.Most;
        var target = limit;
        while (seeksFewest ? limit < best.Steps : limit > best.Steps)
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

            reason ??= $"for {Wording.Of(claim.Name(suspect.Values))}, {obligation.Reason}";
        }

        return ProofResult.Unknown(reason ?? $"{context.Solver.Name} contradicted itself");
    }

    private Example? Find(Term formula) => Find(formula, context.Terms.Constant(0, 32))?.Input;

    private Sample? FindWithSteps(Term formula) => Find(formula, Steps.Count);

    private Sample? Find(Term formula, Term steps)
    {
        Term[] unset = context.Unset.Count == 0 ? [] : [.. Term.PartsOf([formula, steps], _ => false).Where(context.Unset.ContainsKey)];
        Term[] counts = steps.IsConstant ? [] : [steps];
        Term[] asked = [.. inputs.SelectMany(elements => elements).Select(element => element.Term), .. unset, .. counts];
        if (context.Solver.Find(formula, asked) is not { } answer)
        {
            return null;
        }

        var found = new Queue<BigInteger>(answer);
        object[] values =
            [.. claim.Domains.Zip(inputs, (domain, elements) => domain.Box([.. elements.Select(each => each.Type.Wrap(found.Dequeue()))]))];
        UnsetValue[] planted = [.. unset.Select(variable => context.Unset[variable]((ulong)found.Dequeue()))];
        return new Sample(new Example(values, planted), (long)(steps.IsConstant ? steps.Value : found.Dequeue()));
    }

    /// <summary>An input, and the steps that the formula says it takes.</summary>
    internal sealed record Sample(Example Input, long Steps);
}
