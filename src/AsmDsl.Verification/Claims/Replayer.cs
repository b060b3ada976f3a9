using System.Linq.Expressions;

namespace AsmDsl.Verification.Claims;

/// <summary>Puts chosen inputs to the real simulator. No counterexample or step count is reported unless it has come through here.</summary>
internal sealed class Replayer(Claim claim)
{
    private readonly Trial trial = new();

    private Func<Trial, object[], Finding> Compiled => field ??= Trial.Compile<object[]>(claim, Parameter);

    /// <summary>The refutation that an input gives, or null if the claim survives it.</summary>
    public ProofResult? Refute(object[] values) => trial.Run(Compiled, values) != Finding.Fails ? null : trial.Failure switch
    {
        MachineFaultException fault => ProofResult.Refuted(claim.Name(values), fault, $"the machine faults: {fault.Message}"),
        { } other => ProofResult.Refuted(claim.Name(values), other, $"the claim throws {other.GetType().Name}: {other.Message}"),
        null => ProofResult.Refuted(claim.Name(values), null, "the claim is false" + Sides(values)),
    };

    /// <summary>The steps of an input for which the claim is believed to hold, and to take so many.</summary>
    public StepCount Witness(object[] values, long steps) => trial.Run(Compiled, values) == Finding.Holds && trial.Steps == steps
        ? new StepCount(steps, claim.Name(values))
        : throw NotRepeated(values);

    public UndecidedException NotRepeated(object[] values) =>
        new($"the simulator did not repeat what was found for {Wording.Of(claim.Name(values))}; a claim must depend on nothing but its parameters");

    private Expression Parameter(Expression values, int index) =>
        Expression.Convert(Expression.ArrayIndex(values, Expression.Constant(index)), claim.Parameters[index].Type);

    private string Sides(object[] values)
    {
        if (claim.Body is not BinaryExpression { Left: var left, Right: var right } || left.Type == typeof(bool))
        {
            return string.Empty;
        }

        trial.Clear();
        var sides = Trial.Compile<object[], object[]>(claim, Parameter, (_, _) =>
            Expression.NewArrayInit(typeof(object), Expression.Convert(left, typeof(object)), Expression.Convert(right, typeof(object))))(trial, values);
        return $": its left side is {Wording.Literal(sides[0])} and its right side is {Wording.Literal(sides[1])}";
    }
}
