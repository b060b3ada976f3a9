using System.Linq.Expressions;
using System.Reflection;
using AsmDsl.Verification.State;

namespace AsmDsl.Verification.Claims;

/// <summary>Limits on parameters, and on their lengths and elements, that hold wherever a condition is true.</summary>
/// <remarks>It reads only the comparisons that <c>&amp;&amp;</c> joins. A limit may be too wide, but never too narrow.</remarks>
internal sealed class Bounds
{
    // In a < b && b < a the limits would creep towards each other for ever.
    private const int MostRounds = 32;

    private readonly List<Expression> conjuncts = [];
    private readonly Dictionary<Subject, Interval> known = [];
    private readonly bool mayChangeArrays;

    public Bounds(Expression condition)
    {
        Split(condition);
        mayChangeArrays = MayChangeArrays(condition);
        var comparisons = conjuncts.OfType<BinaryExpression>().Where(each => IsNumber(each.Left) && IsNumber(each.Right)).ToList();
        for (var round = 0; round < Math.Min(comparisons.Count, MostRounds); round++)
        {
            comparisons.ForEach(Apply);
        }
    }

    /// <summary>Whether a condition hands an array parameter to anything that could write to it.</summary>
    public static bool MayChangeArrays(Expression condition)
    {
        var parts = Expressions.Parts(condition);
        var targets = Expressions.Targets(condition);
        var uses = parts.Count(part => part is ParameterExpression { Type.IsArray: true });
        return uses > parts.Count(part => !targets.Contains(part) && Tables.ReadBy(part) is ParameterExpression { Type.IsArray: true });
    }

    public Interval OfValue(ParameterExpression parameter) => Of(new Subject(parameter, IsLength: false));

    public Interval OfLength(ParameterExpression parameter) => Of(new Subject(parameter, IsLength: true));

    /// <summary>What <c>parameter.All(element => ...)</c> says of the elements.</summary>
    public Interval OfElements(ParameterExpression parameter)
    {
        var limits = default(Interval);
        foreach (var call in conjuncts.OfType<MethodCallExpression>().Where(call => call.Method.DeclaringType == typeof(Enumerable)))
        {
            if (call is { Method.Name: nameof(Enumerable.All), Arguments: [var source, LambdaExpression test] } && source == parameter)
            {
                var isElementFixed = !mayChangeArrays && !Expressions.Targets(test).Contains(test.Parameters[0]);
                limits = limits.Intersect(isElementFixed ? new Bounds(test.Body).OfValue(test.Parameters[0]) : default);
            }
        }

        return limits;
    }

    private static bool IsNumber(Expression node) => NumberType.Of(node.Type) is not null;

    private static bool IsBuiltIn(MethodInfo? method) => method is null || !TrustedCode.IsUsers(method.DeclaringType!);

    private static Expression Unwidened(Expression node) => CastOf(node) is var (operand, from, to) && to.Includes(from)
        ? Unwidened(operand)
        : node;

    private static (Expression Operand, NumberType From, NumberType To)? CastOf(Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast && IsBuiltIn(cast.Method)
        && NumberType.Of(cast.Operand.Type) is { } from && NumberType.Of(node.Type) is { } to
            ? (cast.Operand, from, to)
            : null;

    private static Subject? SubjectOf(Expression node) => node switch
    {
        ParameterExpression parameter => new Subject(parameter, IsLength: false),
        UnaryExpression { NodeType: ExpressionType.ArrayLength, Operand: ParameterExpression array } => new Subject(array, IsLength: true),
        MemberExpression { Member.Name: nameof(string.Length), Expression: ParameterExpression text } => new Subject(text, IsLength: true),
        _ => null,
    };

    private Interval Of(Subject subject)
    {
        var whole = subject.IsLength ? new Interval(0, null) : Interval.Of(NumberType.Of(subject.Parameter.Type) ?? NumberType.Unbounded);
        return known.GetValueOrDefault(subject, whole);
    }

    private Interval Of(Expression node) => Unwidened(node) switch
    {
        ConstantExpression { Value: { } constant } => new Interval(NumberType.Unbox(constant), NumberType.Unbox(constant)),
        var bare => SubjectOf(bare) is { } subject ? Of(subject) : default,
    };

    private void Split(Expression condition)
    {
        if (condition is BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.And, Method: null } both)
        {
            Split(both.Left);
            Split(both.Right);
        }
        else
        {
            conjuncts.Add(condition);
        }
    }

    private void Apply(BinaryExpression comparison)
    {
        var left = comparison.Left;
        var right = comparison.Right;
        switch (IsBuiltIn(comparison.Method) ? comparison.NodeType : ExpressionType.Default)
        {
            case ExpressionType.LessThan:
                Order(left, right, gap: 1);
                break;
            case ExpressionType.LessThanOrEqual:
                Order(left, right, gap: 0);
                break;
            case ExpressionType.GreaterThan:
                Order(right, left, gap: 1);
                break;
            case ExpressionType.GreaterThanOrEqual:
                Order(right, left, gap: 0);
                break;
            case ExpressionType.Equal:
                Order(left, right, gap: 0);
                Order(right, left, gap: 0);
                break;
        }
    }

    /// <summary>Takes in that one expression, plus a gap, is at most another.</summary>
    private void Order(Expression lower, Expression higher, int gap)
    {
        Narrow(lower, new Interval(null, Of(higher).Greatest - gap));
        Narrow(higher, new Interval(Of(lower).Least + gap, null));
    }

    private void Narrow(Expression node, Interval limits)
    {
        var bare = Unwidened(node);
        if (SubjectOf(bare) is { } subject)
        {
            known[subject] = Of(subject).Intersect(limits);
        }
        else if (CastOf(bare) is (var operand, { IsSigned: true, IsUnbounded: false } from, { IsSigned: false } to)
            && to.Width >= from.Width && limits.Greatest <= from.Greatest)
        {
            // In (uint)n <= 12, a negative n would have become larger than any positive one.
            Narrow(operand, limits.Intersect(new Interval(0, null)));
        }
    }

    private readonly record struct Subject(ParameterExpression Parameter, bool IsLength);
}
