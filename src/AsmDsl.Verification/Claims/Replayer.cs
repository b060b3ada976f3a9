using System.Linq.Expressions;

namespace AsmDsl.Verification.Claims;

/// <summary>
/// Puts chosen inputs to the real simulator. Every counterexample and step count comes through here before it is reported.
/// </summary>
internal sealed class Replayer(Claim claim)
{
    private readonly Trial trial = new();

    private Func<Trial, object[], Verdict> Compiled => field ??= Trial.Compile<object[]>(claim, Parameter);

    /// <summary>The refutation that an input gives, or null if the claim survives it.</summary>
    public ProofResult? Refute(object[] values) => trial.Run(Compiled, values) != Verdict.Fails ? null : trial.Failure switch
    {
        MachineFaultException fault => ProofResult.Refuted(claim.Name(values), fault, $"the machine faults: {fault.Message}"),
        { } other => ProofResult.Refuted(claim.Name(values), other, $"the claim throws {other.GetType().Name}: {other.Message}"),
        null => ProofResult.Refuted(claim.Name(values), null, "the claim is false" + Sides(values)),
    };

    /// <summary>The steps of an input for which the claim is believed to hold, and to take so many.</summary>
    public StepCount Witness(object[] values, long steps)
    {
        var isRepeated = trial.Run(Compiled, values) == Verdict.Holds && trial.Steps == steps;
        return isRepeated ? new StepCount(steps, claim.Name(values)) : throw NotRepeated(values);
    }

    public UndecidedException NotRepeated(object[] values) => new(
        $"the simulator did not repeat what was found for {Wording.Of(claim.Name(values))}; "
        + "a claim must depend on nothing but its parameters");

    private Expression Parameter(Expression values, int index) =>
        Expression.Convert(Expression.ArrayIndex(values, Expression.Constant(index)), claim.Parameters[index].Type);

    private string Sides(object[] values)
    {
        if (claim.Body is not BinaryExpression { Left: var left, Right: var right } || left.Type == typeof(bool))
        {
            return string.Empty;
        }

        trial.Clear();
        var boxed = new[] { left, right }.Select(side => Expression.Convert(side, typeof(object)));
        var evaluate = Trial.Compile<object[], object[]>(claim, Parameter, (_, _) => Expression.NewArrayInit(typeof(object), boxed));
        var sides = evaluate(trial, values);
        return $": its left side is {Wording.Literal(sides[0])} and its right side is {Wording.Literal(sides[1])}";
    }
}
