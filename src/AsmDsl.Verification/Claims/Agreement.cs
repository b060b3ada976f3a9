using System.Collections;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace AsmDsl.Verification.Claims;

/// <summary>The claim that two computations give the same. Arrays, lists, other sequences and tuples are compared by their items.</summary>
internal static class Agreement
{
    public static LambdaExpression Of(LambdaExpression first, LambdaExpression second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        var left = Isolate(first, first.Parameters);
        var right = Isolate(second, first.Parameters);
        var type = first.ReturnType;
        var hasOperator = type.IsPrimitive || type.IsEnum || type == typeof(string)
            || (type.GetMethod("op_Equality", [type, type]) is not null && !type.IsAssignableTo(typeof(IEnumerable)));
        Expression body = hasOperator
            ? Expression.Equal(left, right)
            : Expression.Call(typeof(Agreement), nameof(AreEqual), null, ItemsOf(left), ItemsOf(right));
        return Expression.Lambda(body, first.Parameters);

        static MethodCallExpression ItemsOf(Expression value) =>
            Expression.Call(typeof(Agreement), nameof(Freeze), null, Expression.Convert(value, typeof(object)));
    }

    /// <summary>
    /// A value's items as they are now, since the other computation may go on to change them. Anything else stays as it is.
    /// </summary>
    public static object? Freeze(object? value) => value switch
    {
        string or IDictionary => value,
        Array { Rank: > 1 } grid =>
            new[] { Freeze(Enumerable.Range(0, grid.Rank).Select(grid.GetLength)), Freeze(grid.Cast<object?>().ToList()) },
        ITuple tuple => Enumerable.Range(0, tuple.Length).Select(i => Freeze(tuple[i])).ToArray(),
        IEnumerable items => items.Cast<object?>().Select(Freeze).ToArray(),
        _ => value,
    };

    /// <summary>Compares what <see cref="Freeze"/> gave.</summary>
    public static bool AreEqual(object? first, object? second) => StructuralComparisons.StructuralEqualityComparer.Equals(first, second);

    /// <summary>A computation over some parameters, with its own copy of each that is an array.</summary>
    private static Expression Isolate(LambdaExpression lambda, IReadOnlyList<ParameterExpression> parameters)
    {
        Expression[] arguments = [.. parameters.Select(each => each.Type.IsSZArray ? Expression.Parameter(each.Type, each.Name) : each)];
        var body = Expressions.BodyOver(lambda, arguments);
        foreach (var (parameter, own) in parameters.Zip(arguments).Where(pair => pair.First != pair.Second))
        {
            var copy = Expression.Call(typeof(Enumerable), nameof(Enumerable.ToArray), [parameter.Type.GetElementType()!], parameter);
            var use = Expression.Lambda(body, (ParameterExpression)own);
            body = Expression.Call(typeof(Prove), nameof(Prove.Let), [parameter.Type, body.Type], copy, use);
        }

        return body;
    }
}
