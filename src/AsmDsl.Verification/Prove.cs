using System.Linq.Expressions;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification;

/// <summary>Decides claims about routines and programs for every input, by trying each or by asking an SMT solver.</summary>
public static class Prove
{
    /// <summary>Proves that a claim is true, and throws nothing, for every value of its parameters.</summary>
    /// <param name="claim">The claim. Each input starts from its own copy of the machines, arrays and objects that it captures.</param>
    /// <param name="given">A precondition. The claim need hold only where this does.</param>
    /// <param name="options">Limits, and the choice of method and solver.</param>
    public static ProofResult ForAll<T>(
        Expression<Func<T, bool>> claim, Expression<Func<T, bool>>? given = null, ProofOptions? options = null) =>
        Decision.Make(claim, given, options);

    /// <inheritdoc cref="ForAll{T}"/>
    public static ProofResult ForAll<T1, T2>(
        Expression<Func<T1, T2, bool>> claim, Expression<Func<T1, T2, bool>>? given = null, ProofOptions? options = null) =>
        Decision.Make(claim, given, options);

    /// <inheritdoc cref="ForAll{T}"/>
    public static ProofResult ForAll<T1, T2, T3>(
        Expression<Func<T1, T2, T3, bool>> claim, Expression<Func<T1, T2, T3, bool>>? given = null, ProofOptions? options = null) =>
        Decision.Make(claim, given, options);

    /// <inheritdoc cref="ForAll{T}"/>
    public static ProofResult ForAll<T1, T2, T3, T4>(
        Expression<Func<T1, T2, T3, T4, bool>> claim, Expression<Func<T1, T2, T3, T4, bool>>? given = null, ProofOptions? options = null) =>
        Decision.Make(claim, given, options);

    /// <summary>Proves a claim with any number of parameters. Both lambdas must state their types.</summary>
    /// <inheritdoc cref="ForAll{T}"/>
    /// <exception cref="ArgumentException">A lambda does not give a <c>bool</c>, or the two have different parameters.</exception>
    public static ProofResult ForAll(LambdaExpression claim, LambdaExpression? given = null, ProofOptions? options = null) =>
        Decision.Make(claim, given, options);

    /// <summary>
    /// Proves that two computations give the same result for every input. They may run on different kinds of machine.
    /// Arrays and tuples are compared by value.
    /// </summary>
    /// <param name="first">One computation.</param>
    /// <param name="second">The other.</param>
    /// <param name="given">A precondition. They need agree only where this holds.</param>
    /// <param name="options">Limits, and the choice of method and solver.</param>
    public static ProofResult Equivalent<T, TResult>(
        Expression<Func<T, TResult>> first,
        Expression<Func<T, TResult>> second,
        Expression<Func<T, bool>>? given = null,
        ProofOptions? options = null) => Decision.Make(Agreement.Of(first, second), given, options);

    /// <inheritdoc cref="Equivalent{T, TResult}"/>
    public static ProofResult Equivalent<T1, T2, TResult>(
        Expression<Func<T1, T2, TResult>> first,
        Expression<Func<T1, T2, TResult>> second,
        Expression<Func<T1, T2, bool>>? given = null,
        ProofOptions? options = null) => Decision.Make(Agreement.Of(first, second), given, options);

    /// <inheritdoc cref="Equivalent{T, TResult}"/>
    public static ProofResult Equivalent<T1, T2, T3, TResult>(
        Expression<Func<T1, T2, T3, TResult>> first,
        Expression<Func<T1, T2, T3, TResult>> second,
        Expression<Func<T1, T2, T3, bool>>? given = null,
        ProofOptions? options = null) => Decision.Make(Agreement.Of(first, second), given, options);

    /// <summary>For use in a claim: calls a routine on a copy of an array, and gives that copy as the routine left it.</summary>
    /// <param name="values">The array, which is not changed.</param>
    /// <param name="call">What to do with the copy. It may be a call that gives nothing.</param>
    public static T[] After<T>(T[] values, Action<T[]> call)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentNullException.ThrowIfNull(call);
        T[] copy = [.. values];
        call(copy);
        return copy;
    }

    /// <summary>
    /// For use in a claim: calls a routine of a machine, and gives that machine, so that the claim can go on to look at it.
    /// </summary>
    /// <param name="machine">The machine.</param>
    /// <param name="call">What to do with it. It may be a call that gives nothing.</param>
    public static TMachine After<TMachine>(TMachine machine, Action<TMachine> call)
        where TMachine : Simulator
    {
        ArgumentNullException.ThrowIfNull(call);
        call(machine);
        return machine;
    }

    /// <summary>For use in a claim, which can declare no variable: names a value, so that it can be used more than once.</summary>
    /// <param name="value">The value, such as a machine or an array that a routine has written.</param>
    /// <param name="use">What to work out from it.</param>
    public static TResult Let<T, TResult>(T value, Func<T, TResult> use)
    {
        ArgumentNullException.ThrowIfNull(use);
        return use(value);
    }
}
