using System.Linq.Expressions;

namespace AsmDsl.Verification.Claims;

/// <summary>A claim and its precondition, over one set of parameters. Whatever depends on no input or machine is worked out.</summary>
internal sealed class Claim
{
    public Claim(LambdaExpression claim, LambdaExpression? given)
    {
        Parameters = claim.Parameters;
        if (claim.ReturnType != typeof(bool))
        {
            throw new ArgumentException($"A claim must give a bool, not {claim.ReturnType.Name}.", nameof(claim));
        }

        if (given is not null && (given.ReturnType != typeof(bool) || !HaveSameParameterTypes(given, claim)))
        {
            throw new ArgumentException("A precondition must take the same types as its claim, and give a bool.", nameof(given));
        }

        Types = [.. Parameters.Select(TypeOf)];
        var folder = new ConstantFolder();
        Given = given is null ? Expression.Constant(true) : folder.Visit(BodyOver(given, Parameters))!;
        Body = folder.Visit(claim.Body)!;
        SharesObjects = folder.SharesObjects;
    }

    public IReadOnlyList<ParameterExpression> Parameters { get; }

    public NumberType[] Types { get; }

    public Expression Given { get; }

    public Expression Body { get; }

    /// <summary>Whether it calls captured objects or delegates, which may not be safe on several threads.</summary>
    public bool SharesObjects { get; }

    /// <summary>The body of a lambda, with other parameters in place of its own.</summary>
    public static Expression BodyOver(LambdaExpression lambda, IReadOnlyList<ParameterExpression> parameters) =>
        new Renamer(lambda.Parameters.Zip(parameters).ToDictionary()).Visit(lambda.Body);

    public IReadOnlyDictionary<string, object> Name(object[] values) => new OrderedDictionary<string, object>(
        Parameters.Select((parameter, i) => KeyValuePair.Create(parameter.Name ?? $"#{i + 1}", values[i])));

    private static bool HaveSameParameterTypes(LambdaExpression a, LambdaExpression b) =>
        a.Parameters.Select(parameter => parameter.Type).SequenceEqual(b.Parameters.Select(parameter => parameter.Type));

    private static NumberType TypeOf(ParameterExpression parameter) => NumberType.Of(parameter.Type) ?? throw new UndecidedException(
        $"the parameter {parameter.Name} is a {parameter.Type.Name}, but a claim's parameters must be integers, BigInteger, char or bool");

    private sealed class Renamer(Dictionary<ParameterExpression, ParameterExpression> names) : ExpressionVisitor
    {
        protected override Expression VisitParameter(ParameterExpression node) => names.GetValueOrDefault(node, node);
    }
}
