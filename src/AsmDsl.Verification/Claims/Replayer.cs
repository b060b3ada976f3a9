using System.Linq.Expressions;

namespace AsmDsl.Verification.Claims;

/// <summary>
/// Runs a claim as plain C# on chosen inputs. Every counterexample and step count comes through here before it is reported.
/// </summary>
internal sealed class Replayer(Claim claim)
{
    private const int MostValuesShown = 8;

    private readonly Trial trial = new(claim);

    private Func<Trial, object[], Verdict> Compiled => field ??= Trial.Compile<object[]>(claim, Parameter);

    /// <summary>The refutation that an input gives, or null if the claim survives it.</summary>
    public ProofResult? Refute(Example example)
    {
        if (Reduce(example) is not { } failing)
        {
            return null;
        }

        Run(failing);
        var input = claim.Name(failing.Values);
        var unset = string.Concat(failing.Unset.Take(MostValuesShown).Select(value => $"with {value}, "));
        return trial.Failure switch
        {
            MachineFaultException fault => ProofResult.Refuted(input, fault, $"{unset}the machine faults: {fault.Message}"),
            { } other => ProofResult.Refuted(input, other, $"{unset}the claim throws {other.GetType().Name}: {other.Message}"),
            null => ProofResult.Refuted(input, null, $"{unset}the claim is false{Sides(failing.Values)}"),
        };
    }

    /// <summary>Tries a claim that is believed to be true on sample inputs. Null if it holds for all of them.</summary>
    public ProofResult? TrySamples(CancellationToken deadline)
    {
        foreach (var values in SampleInputs.Of(claim.Domains))
        {
            deadline.ThrowIfCancellationRequested();
            var example = new Example(values);
            switch (Run(example))
            {
                case Verdict.Fails:
                    return Refute(example) ?? throw NotRepeated(example);
                case Verdict.OverLimit:
                    return ProofResult.Unknown($"for {Wording.Of(claim.Name(values))}, {((MachineFaultException)trial.Failure!).Reason}");
            }
        }

        return null;
    }

    /// <summary>The steps of an input for which the claim is believed to hold, and to take so many.</summary>
    public StepCount Witness(Example example, long steps)
    {
        var isRepeated = Run(example) == Verdict.Holds && trial.Steps == steps;
        return isRepeated ? new StepCount(steps, claim.Name(example.Values)) : throw NotRepeated(example);
    }

    public UndecidedException NotRepeated(Example example) => new(
        $"the simulator did not repeat what was found for {Wording.Of(claim.Name(example.Values))}; "
        + "a claim must depend on nothing but its parameters");

    private static object Fresh(object value) => value is Array array ? array.Clone() : value;

    private Verdict Run(Example example)
    {
        trial.Unset = example.Unset;
        return trial.Run(Compiled, example.Values);
    }

    /// <summary>The example with only those of its unset values that it needs in order to fail. Null if it does not fail.</summary>
    private Example? Reduce(Example example)
    {
        var plain = new Example(example.Values);
        if (Run(plain) == Verdict.Fails)
        {
            return plain;
        }

        if (example.Unset.Count == 0 || Run(example) != Verdict.Fails)
        {
            return null;
        }

        foreach (var value in example.Unset)
        {
            var smaller = example with { Unset = [.. example.Unset.Where(other => other != value)] };
            example = Run(smaller) == Verdict.Fails ? smaller : example;
        }

        return example;
    }

    private Expression Parameter(Expression values, int index)
    {
        var value = Expression.ArrayIndex(values, Expression.Constant(index));
        return Expression.Convert(Expression.Call(((Func<object, object>)Fresh).Method, value), claim.Parameters[index].Type);
    }

    private string Sides(object[] values)
    {
        Expression[] operands = claim.Body switch
        {
            BinaryExpression { Left: var left, Right: var right } when left.Type != typeof(bool) => [left, right],
            MethodCallExpression call when call.Method.DeclaringType == typeof(Agreement) => [.. call.Arguments],
            _ => [],
        };
        if (operands.Length == 0 || operands[0].Type.IsByRefLike || operands[1].Type.IsByRefLike)
        {
            return string.Empty;
        }

        var boxed = Expression.NewArrayInit(typeof(object), operands.Select(side => Expression.Convert(side, typeof(object))));
        return Trial.Compile<object[], object[]?>(claim, Parameter, boxed, excluded: null)(trial, values) is [var first, var second]
            ? $": its left side is {Wording.Literal(first)} and its right side is {Wording.Literal(second)}"
            : string.Empty;
    }
}
