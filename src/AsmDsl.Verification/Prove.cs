using System.Linq.Expressions;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Solving;

namespace AsmDsl.Verification;

/// <summary>Decides claims about routines and programs for every input, by trying each or by asking an SMT solver.</summary>
public static class Prove
{
    /// <summary>Proves that a claim is true, and throws nothing, for every value of its parameters.</summary>
    /// <param name="claim">The claim. Each input starts from fresh machines, and from copies of those that the claim captures.</param>
    /// <param name="given">A precondition. The claim need hold only where this does.</param>
    /// <param name="options">Limits, and the choice of method and solver.</param>
    public static ProofResult ForAll<T>(
        Expression<Func<T, bool>> claim, Expression<Func<T, bool>>? given = null, ProofOptions? options = null) =>
        Decide(claim, given, options);

    /// <inheritdoc cref="ForAll{T}"/>
    public static ProofResult ForAll<T1, T2>(
        Expression<Func<T1, T2, bool>> claim, Expression<Func<T1, T2, bool>>? given = null, ProofOptions? options = null) =>
        Decide(claim, given, options);

    /// <inheritdoc cref="ForAll{T}"/>
    public static ProofResult ForAll<T1, T2, T3>(
        Expression<Func<T1, T2, T3, bool>> claim, Expression<Func<T1, T2, T3, bool>>? given = null, ProofOptions? options = null) =>
        Decide(claim, given, options);

    /// <inheritdoc cref="ForAll{T}"/>
    public static ProofResult ForAll<T1, T2, T3, T4>(
        Expression<Func<T1, T2, T3, T4, bool>> claim, Expression<Func<T1, T2, T3, T4, bool>>? given = null, ProofOptions? options = null) =>
        Decide(claim, given, options);

    /// <summary>Proves a claim with any number of parameters. Both lambdas must state their types.</summary>
    /// <inheritdoc cref="ForAll{T}"/>
    /// <exception cref="ArgumentException">A lambda does not give a <c>bool</c>, or the two have different parameters.</exception>
    public static ProofResult ForAll(LambdaExpression claim, LambdaExpression? given = null, ProofOptions? options = null) =>
        Decide(claim, given, options);

    /// <summary>Proves that two computations give the same result for every input. They may run on different kinds of machine.</summary>
    /// <param name="first">One computation.</param>
    /// <param name="second">The other.</param>
    /// <param name="given">A precondition. They need agree only where this holds.</param>
    /// <param name="options">Limits, and the choice of method and solver.</param>
    public static ProofResult Equivalent<T, TResult>(
        Expression<Func<T, TResult>> first,
        Expression<Func<T, TResult>> second,
        Expression<Func<T, bool>>? given = null,
        ProofOptions? options = null) => Decide(Agreement(first, second), given, options);

    /// <inheritdoc cref="Equivalent{T, TResult}"/>
    public static ProofResult Equivalent<T1, T2, TResult>(
        Expression<Func<T1, T2, TResult>> first,
        Expression<Func<T1, T2, TResult>> second,
        Expression<Func<T1, T2, bool>>? given = null,
        ProofOptions? options = null) => Decide(Agreement(first, second), given, options);

    /// <inheritdoc cref="Equivalent{T, TResult}"/>
    public static ProofResult Equivalent<T1, T2, T3, TResult>(
        Expression<Func<T1, T2, T3, TResult>> first,
        Expression<Func<T1, T2, T3, TResult>> second,
        Expression<Func<T1, T2, T3, bool>>? given = null,
        ProofOptions? options = null) => Decide(Agreement(first, second), given, options);

    private static LambdaExpression Agreement(LambdaExpression first, LambdaExpression second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return Expression.Lambda(Expression.Equal(first.Body, Claim.BodyOver(second, first.Parameters)), first.Parameters);
    }

    private static ProofResult Decide(LambdaExpression claim, LambdaExpression? given, ProofOptions? options)
    {
        ArgumentNullException.ThrowIfNull(claim);
        options ??= new ProofOptions();
        using var culture = new InvariantScope();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        deadline.CancelAfter(options.Timeout);
        var method = options.Method;
        try
        {
            var statement = new Claim(claim, given);
            var inputs = InputSpace.Of(statement);
            if (method == ProofMethod.Automatic)
            {
                method = inputs is null ? ProofMethod.Solver : ProofMethod.Exhaustive;
            }

            var result = method == ProofMethod.Solver
                ? SolverProof.Run(statement, options, deadline.Token)
                : new ExhaustiveProof(statement, inputs ?? throw InputSpace.TooLarge(), deadline.Token).Run();
            return result.By(method);
        }
        catch (UndecidedException undecided)
        {
            return ProofResult.Unknown(undecided.Message).By(method);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested && !options.Cancellation.IsCancellationRequested)
        {
            var limit = FormattableString.Invariant($"the time limit of {options.Timeout.TotalSeconds} s ran out");
            return ProofResult.Unknown($"{limit}; raise ProofOptions.Timeout, or narrow the inputs with a precondition").By(method);
        }
    }
}
