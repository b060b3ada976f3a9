using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace AsmDsl.Verification.Claims;

/// <summary>Questions about expression trees.</summary>
internal static class Expressions
{
    public static bool IsMachine(Expression node) => node.Type.IsAssignableTo(typeof(Simulator));

    /// <summary>Whether an expression uses a parameter that it does not declare itself.</summary>
    public static bool IsOpen(Expression node)
    {
        var parts = Parts(node);
        return parts.OfType<ParameterExpression>().Except(parts.OfType<LambdaExpression>().SelectMany(lambda => lambda.Parameters)).Any();
    }

    /// <summary>The array or string that an expression turns into a span, if that is what it does.</summary>
    public static Expression? ArrayBehind(Expression node) => node switch
    {
        { Type.IsByRefLike: false } => null,
        MethodCallExpression { Method.Name: "op_Implicit", Arguments: [var array] } call when IsSpanOf(array, call.Method) => array,
        UnaryExpression { Operand: var array, Method: { } method } when IsSpanOf(array, method) => array,
        _ => null,
    };

    /// <summary>An expression and all those inside it.</summary>
    public static List<Expression> Parts(Expression node)
    {
        var parts = new List<Expression>();
        Replace(node, part =>
        {
            parts.Add(part);
            return null;
        });
        return parts;
    }

    /// <summary>An expression with each part for which a function gives another replaced by that.</summary>
    public static Expression Replace(Expression node, Func<Expression, Expression?> replacement) => new Replacer(replacement).Visit(node)!;

    /// <summary>The body of a lambda, with other expressions in place of its parameters.</summary>
    public static Expression BodyOver(LambdaExpression lambda, IEnumerable<Expression> arguments)
    {
        var meanings = lambda.Parameters.Zip(arguments).ToDictionary(pair => (Expression)pair.First, pair => pair.Second);
        return Replace(lambda.Body, meanings.GetValueOrDefault);
    }

    /// <summary>Runs an expression that has no parameters.</summary>
    public static object? Evaluate(Expression node) => node is ConstantExpression constant
        ? constant.Value
        : Expression.Lambda<Func<object?>>(Expression.Convert(node, typeof(object))).Compile()();

    /// <summary>The parts of an expression that stand for a variable which may be written, rather than for its value.</summary>
    public static HashSet<Expression> Targets(Expression expression)
    {
        var targets = new HashSet<Expression>();
        foreach (var target in Parts(expression).SelectMany(TargetsOf))
        {
            // To write a field of a struct is to write the struct.
            var part = target;
            while (targets.Add(part) && part is MemberExpression { Expression: { Type.IsValueType: true } owner })
            {
                part = owner;
            }
        }

        return targets;
    }

    /// <summary>The members that one node uses, and for each whether it sets it.</summary>
    public static IEnumerable<(MemberInfo? Member, bool IsSet)> MembersOf(Expression node) => node switch
    {
        // This is how a tree says that a method group becomes a delegate.
        MethodCallExpression { Method.Name: nameof(MethodInfo.CreateDelegate), Object: ConstantExpression { Value: MethodInfo method } } =>
            [(method, false)],
        MethodCallExpression call => [(call.Method, false)],
        MemberExpression access => [(access.Member, false)],
        NewExpression creation => [(creation.Constructor, false)],
        UnaryExpression unary => [(unary.Method, false)],
        BinaryExpression binary => [(binary.Method, false)],
        IndexExpression index => [(index.Indexer, false)],
        SwitchExpression choice => [(choice.Comparison, false)],
        ListInitExpression list => MembersOf(list.Initializers),
        MemberInitExpression initializer => initializer.Bindings.SelectMany(MembersOf),
        _ => [],
    };

    private static IEnumerable<(MemberInfo?, bool)> MembersOf(IEnumerable<ElementInit> elements) =>
        elements.Select(element => ((MemberInfo?)element.AddMethod, false));

    private static IEnumerable<(MemberInfo?, bool)> MembersOf(MemberBinding binding) => binding switch
    {
        MemberMemberBinding nested => nested.Bindings.SelectMany(MembersOf).Append((binding.Member, true)),
        MemberListBinding list => MembersOf(list.Initializers).Append((binding.Member, true)),
        _ => [(binding.Member, true)],
    };

    private static bool IsSequence(Expression node) => node.Type.IsArray || node.Type == typeof(string);

    private static bool IsSpanOf(Expression array, MethodInfo conversion) =>
        IsSequence(array) && conversion.DeclaringType!.Assembly == typeof(Span<>).Assembly;

    private static IEnumerable<Expression> TargetsOf(Expression node) => node switch
    {
        MethodCallExpression call => [.. Changeable(call.Object), .. ByReference(call.Method, call.Arguments)],
        MemberExpression { Member: PropertyInfo } access => Changeable(access.Expression),
        IndexExpression index => Changeable(index.Object),
        NewExpression { Constructor: { } constructor } creation => ByReference(constructor, creation.Arguments),
        InvocationExpression call when call.Expression.Type.GetMethod(nameof(Action.Invoke)) is { } invoke =>
            ByReference(invoke, call.Arguments),
        BinaryExpression binary when Assigns(node) => [binary.Left],
        UnaryExpression unary when Assigns(node) => [unary.Operand],
        _ => [],
    };

    private static bool Assigns(Expression node) => node.NodeType.ToString().Contains("Assign", StringComparison.Ordinal);

    /// <summary>The receiver of a call, if it is a struct that the call could change.</summary>
    private static Expression[] Changeable(Expression? receiver) =>
        receiver is { Type: { IsValueType: true, IsEnum: false } type } && !type.IsDefined(typeof(IsReadOnlyAttribute)) ? [receiver] : [];

    private static IEnumerable<Expression> ByReference(MethodBase method, IEnumerable<Expression> arguments) =>
        arguments.Zip(method.GetParameters()).Where(pair => pair.Second.ParameterType.IsByRef).Select(pair => pair.First);

    private sealed class Replacer(Func<Expression, Expression?> replacement) : ExpressionVisitor
    {
        public override Expression? Visit(Expression? node) => node is null ? null : replacement(node) ?? base.Visit(node);
    }
}
