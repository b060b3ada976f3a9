using System.Linq.Expressions;
using AsmDsl.Verification.State;

namespace AsmDsl.Verification.Claims;

/// <summary>A claim and its precondition, over one set of parameters, with the state that each input starts from.</summary>
/// <remarks>
/// A claim means plain C#: for each input, the precondition and then the claim are run, each from the state that everything had when
/// the proof began. Making one refuses any claim for which that state cannot be had again for every input.
/// </remarks>
internal sealed class Claim
{
    private Claim(IReadOnlyList<ParameterExpression> parameters, Expression given, Expression body)
    {
        Parameters = parameters;
        Given = given;
        Body = body;
        var bounds = new Bounds(given);
        Domains = [.. parameters.Select(parameter => InputDomain.Of(parameter, bounds))];
        State = Footprint.Of(given, body, MentionOfMachines(given, body));
        State.Captured.RequireCopyable();
        if (State.HasStaticMachine)
        {
            throw new UndecidedException(
                "a method that the claim calls reaches a machine through a static field, so each input cannot be given its own; "
                + "have the claim pass the machine to that method, or make it there");
        }
    }

    public IReadOnlyList<ParameterExpression> Parameters { get; }

    /// <summary>The values that each parameter can have, as far as its type and the plain bounds in the precondition tell.</summary>
    public InputDomain[] Domains { get; }

    public Expression Given { get; }

    public Expression Body { get; }

    public Footprint State { get; }

    public static Claim Of(LambdaExpression claim, LambdaExpression? given)
    {
        if (claim.ReturnType != typeof(bool))
        {
            throw new ArgumentException($"A claim must give a bool, not {claim.ReturnType.Name}.", nameof(claim));
        }

        if (given is not null && (given.ReturnType != typeof(bool) || !HaveSameParameterTypes(given, claim)))
        {
            throw new ArgumentException("A precondition must take the same types as its claim, and give a bool.", nameof(given));
        }

        var precondition = given is null ? Expression.Constant(true) : Expressions.BodyOver(given, claim.Parameters);
        if (Expressions.Targets(precondition).Overlaps(claim.Parameters))
        {
            throw new UndecidedException("the precondition may assign to a parameter; pass the parameter by value");
        }

        return Of(claim.Parameters, precondition, claim.Body);
    }

    /// <summary>
    /// The same claim, run on whatever its precondition has left behind, as <c>!given || claim</c> would be.
    /// Null if that can make no difference.
    /// </summary>
    public Claim? AfterPrecondition(LambdaExpression claim, LambdaExpression? given)
    {
        if (given is null)
        {
            return null;
        }

        var precondition = Footprint.Of(Given);
        var sharesState = !precondition.Captured.IsEmpty || precondition.HasStatics;
        if (!Bounds.MayChangeArrays(Given) && !(sharesState && Footprint.Of(claim.Body).DependsOn(Footprint.Of(given.Body))))
        {
            return null;
        }

        var test = Expressions.BodyOver(given, Parameters);
        return Of(Parameters, test, Expression.AndAlso(test, claim.Body));
    }

    public IReadOnlyDictionary<string, object> Name(object[] values) => new OrderedDictionary<string, object>(
        Parameters.Select((parameter, i) => KeyValuePair.Create(parameter.Name ?? $"#{i + 1}", values[i])));

    private static Claim Of(IReadOnlyList<ParameterExpression> parameters, Expression given, Expression body)
    {
        var variables = new CapturedVariables(Footprint.Of(given, body).Code);
        return new Claim(parameters, ConstantFolder.Fold(variables.Visit(given)), ConstantFolder.Fold(variables.Visit(body)));
    }

    private static bool HaveSameParameterTypes(LambdaExpression a, LambdaExpression b) =>
        a.Parameters.Select(parameter => parameter.Type).SequenceEqual(b.Parameters.Select(parameter => parameter.Type));

    /// <summary>A proof looks inside every machine that a claim names, even if the claim does not. This says so to the scanner.</summary>
    private static Expression MentionOfMachines(params Expression[] conditions) =>
        conditions.SelectMany(Expressions.Parts).Any(Expressions.IsMachine)
            ? Expression.Property(Expression.Default(typeof(Simulator)), nameof(Simulator.Steps))
            : Expression.Empty();
}
