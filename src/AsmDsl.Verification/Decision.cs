using System.Linq.Expressions;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Solving;

namespace AsmDsl.Verification;

/// <summary>The deciding of one claim: the choice of method, and the time limit.</summary>
internal sealed class Decision(ProofOptions options, CancellationToken deadline)
{
    // No timer can wait for longer.
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromMilliseconds(int.MaxValue);

    // For a solver to look for unset values that break a claim which has held for every input.
    private static readonly TimeSpan SecondOpinion = TimeSpan.FromSeconds(20);

    private ProofMethod method = options.Method;

    public static ProofResult Make(LambdaExpression claim, LambdaExpression? given, ProofOptions? options)
    {
        ArgumentNullException.ThrowIfNull(claim);
        options ??= new ProofOptions();
        using var culture = new InvariantScope();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        deadline.CancelAfter(options.Timeout > LongestTimeout ? Timeout.InfiniteTimeSpan : options.Timeout);
        var decision = new Decision(options, deadline.Token);
        try
        {
            return decision.Decide(claim, given).By(decision.method);
        }
        catch (UndecidedException undecided)
        {
            return ProofResult.Unknown(undecided.Message).By(decision.method);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested && !options.Cancellation.IsCancellationRequested)
        {
            var limit = FormattableString.Invariant($"the time limit of {options.Timeout.TotalSeconds} s ran out");
            var reason = $"{limit}; raise ProofOptions.Timeout, or narrow the inputs with a precondition";
            return ProofResult.Unknown(reason).By(decision.method);
        }
    }

    private ProofResult Decide(LambdaExpression lambda, LambdaExpression? given)
    {
        var claim = Claim.Of(lambda, given);
        var result = Decide(claim);
        if (result.Outcome != ProofOutcome.Proved || claim.AfterPrecondition(lambda, given) is not { } sequel)
        {
            return result;
        }

        var inSequence = Decide(sequel);
        return inSequence.Outcome == ProofOutcome.Proved ? result : ProofResult.Unknown(
            $"the claim holds by itself, but is not proved after what its precondition has changed ({inSequence.Reason}); "
            + "give the precondition its own machine or array");
    }

    private ProofResult Decide(Claim claim)
    {
        var inputs = InputSpace.Of(claim);
        if (method == ProofMethod.Automatic)
        {
            method = inputs is null ? ProofMethod.Solver : ProofMethod.Exhaustive;
        }

        if (method == ProofMethod.Solver)
        {
            return SolverProof.Run(claim, options, deadline);
        }

        var proof = new ExhaustiveProof(claim, inputs ?? throw InputSpace.TooLarge(), deadline);
        var result = proof.Run();
        return result.Outcome == ProofOutcome.Proved && proof.MetUnsetState ? WithAnyUnsetState(claim, result) : result;
    }

    /// <summary>
    /// Trying every input tries only one value of each unset register. A solver may know of another that breaks the claim.
    /// </summary>
    private ProofResult WithAnyUnsetState(Claim claim, ProofResult tried)
    {
        var opinion = options.Method == ProofMethod.Automatic ? AskSolver(claim) : null;
        if (opinion?.Outcome == ProofOutcome.Refuted)
        {
            method = ProofMethod.Solver;
            return opinion;
        }

        var unset = opinion?.Outcome == ProofOutcome.Proved
            ? "a solver found that it holds whatever the unset registers and memory hold"
            : "unset registers and memory held only what RunOptions gave them";
        return ProofResult.Proved($"{tried.Reason}; {unset}", tried.FewestSteps, tried.MostSteps);
    }

    private ProofResult? AskSolver(Claim claim)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(deadline);
        patience.CancelAfter(SecondOpinion);
        try
        {
            return SolverProof.Run(claim, options, patience.Token, countsSteps: false);
        }
        catch (Exception stop) when (stop is UndecidedException or OperationCanceledException)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            return null;
        }
    }
}
