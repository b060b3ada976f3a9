using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;

namespace AsmDsl.Verification.Claims;

/// <summary>
/// Evaluates, once, the parts of a claim that involve no parameter and no machine. A captured machine becomes a constant.
/// </summary>
internal sealed class ConstantFolder : ExpressionVisitor
{
    public bool SharesObjects { get; private set; }

    public static bool IsMachine(Expression node) => node.Type.IsAssignableTo(typeof(Simulator));

    public static bool IsOpen(Expression node) => Parts(node).Any(part => part is ParameterExpression);

    /// <summary>The array that an expression turns into a span, if that is what it does.</summary>
    public static Expression? ArrayBehind(Expression node) => node switch
    {
        { Type.IsByRefLike: false } => null,
        MethodCallExpression { Method.Name: "op_Implicit", Arguments: [{ Type.IsArray: true } array] } call
            when call.Method.DeclaringType == node.Type => array,
        UnaryExpression { Operand: { Type.IsArray: true } array } cast when cast.Method?.DeclaringType == node.Type => array,
        _ => null,
    };

    /// <summary>An expression and all those inside it.</summary>
    public static List<Expression> Parts(Expression node)
    {
        var collector = new Collector();
        collector.Visit(node);
        return collector.Found;
    }

    public static object? Evaluate(Expression node) => node switch
    {
        ConstantExpression constant => constant.Value,
        MemberExpression { Member: FieldInfo member, Expression: ConstantExpression { Value: { } owner } } => member.GetValue(owner),
        _ => Expression.Lambda<Func<object?>>(Expression.Convert(node, typeof(object))).Compile()(),
    };

    public override Expression? Visit(Expression? node)
    {
        if (node is null || !IsFixed(node))
        {
            SharesObjects |= node is not null && IsFetchedMachine(node);
            return base.Visit(node);
        }

        try
        {
            return Expression.Constant(Evaluate(node), node.Type);
        }
        catch (ArithmeticException)
        {
            // It counts only where an input reaches it.
            return base.Visit(node);
        }
    }

    protected override Expression VisitInvocation(InvocationExpression node)
    {
        SharesObjects = true;
        return base.VisitInvocation(node);
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        var call = (MethodCallExpression)base.VisitMethodCall(node);
        SharesObjects |= call.Object is ConstantExpression { Type.IsValueType: false, Value: not (string or Simulator) };
        var isOnMachine = call.Object is not null && IsMachine(call.Object);
        if (isOnMachine && call.Arguments.Any(argument => ArrayBehind(argument) is not null))
        {
            return call.Update(call.Object, call.Arguments.Select(UnsharedSpan));
        }

        return call.Method.DeclaringType == typeof(Simulator) && call.Arguments is [var label, NewArrayExpression arguments]
            ? call.Update(call.Object, [label, arguments.Update(arguments.Expressions.Select(Unshared))])
            : call;
    }

    /// <summary>A call writes back to the arrays that it is given, so each input needs its own.</summary>
    private static Expression Unshared(Expression argument) =>
        argument is ConstantExpression { Value: Array array } && array.GetType().GetElementType() is { } element
            ? Expression.NewArrayInit(element, array.Cast<object>().Select(value => Expression.Constant(value, element)))
            : argument;

    private static Expression UnsharedSpan(Expression argument) =>
        ArrayBehind(argument) is { } array ? Expression.Convert(Unshared(array), argument.Type) : argument;

    private static bool IsFixed(Expression node)
    {
        var makesObject = node is NewExpression or MemberInitExpression or ListInitExpression or NewArrayExpression
            && node.Type != typeof(BigInteger);
        var cannotBeBoxed = node.Type.IsByRefLike || node.Type == typeof(void);
        if (makesObject || cannotBeBoxed || node is ConstantExpression or LambdaExpression || IsOpen(node))
        {
            return false;
        }

        return IsFetchedMachine(node) || !Parts(node).Any(IsMachine);
    }

    private static bool IsFetchedMachine(Expression node) =>
        IsMachine(node) && node is MemberExpression or MethodCallExpression or InvocationExpression or BinaryExpression;

    private sealed class Collector : ExpressionVisitor
    {
        public List<Expression> Found { get; } = [];

        public override Expression? Visit(Expression? node)
        {
            if (node is not null)
            {
                Found.Add(node);
            }

            return base.Visit(node);
        }
    }
}
