using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;
using AsmDsl.Semantics;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Paths;
using AsmDsl.Verification.Solving;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

/// <summary>
/// Evaluates a claim for all inputs at once, in C#'s order. A value is a <see cref="Number"/>, a <see cref="SymbolicText"/>,
/// an array of values, a machine or something that a machine gave. Whatever else it meets, it refuses by name.
/// </summary>
internal sealed partial class ClaimTranslator
{
    private readonly ProofContext context;
    private readonly TermPool terms;
    private readonly CSharpArithmetic arithmetic;
    private readonly Dictionary<ParameterExpression, Number> parameters = [];

    // The inputs for which C# gets as far as the expression in hand.
    private Term guard;

    public ClaimTranslator(Claim claim, ProofContext context)
    {
        this.context = context;
        terms = context.Terms;
        guard = context.Terms.True;
        arithmetic = new CSharpArithmetic(ThrowsWhen);
        var prefersIntegers = PrefersIntegers(claim);
        foreach (var (parameter, type) in claim.Parameters.Zip(claim.Types))
        {
            var variable = terms.Variable(prefersIntegers && type != NumberType.Bool ? Bits.Unbounded : type.Width);
            parameters[parameter] = new Number(variable, type);
            context.Assume(variable.IsUnbounded ? new Number(variable, NumberType.Unbounded).Fits(type) : terms.True);
        }

        Inputs = [.. claim.Parameters.Select(parameter => parameters[parameter].Term)];
    }

    public Term[] Inputs { get; }

    /// <summary>The steps of the machines in the last expression given to <see cref="Truth"/>.</summary>
    public StepTally Steps => machines.Aggregate(StepTally.Of(terms, 0), (sum, machine) => sum + machine.Steps);

    /// <summary>When a claim or precondition is true. It has machines of its own.</summary>
    public Term Truth(Expression condition)
    {
        machines.Clear();
        captured.Clear();
        return NumberOf(condition).Term;
    }

    /// <summary>Whether fixed-width parameters are better held as integers than as bits. The choice affects only speed.</summary>
    private static bool PrefersIntegers(Claim claim)
    {
        List<Expression> parts = [.. ConstantFolder.Parts(claim.Given), .. ConstantFolder.Parts(claim.Body)];
        var kinds = parts.Select(KindOfMachine).OfType<Machine>().ToList();
        var allHoldIntegers = kinds.TrueForAll(machine => machine.Convention.WordWidth == Bits.Unbounded);
        var hasUnboundedInput = claim.Types.Contains(NumberType.Unbounded);
        return allHoldIntegers && (hasUnboundedInput || (kinds.Count > 0 && !parts.Exists(CSharpArithmetic.NeedsBits)));
    }

    private static UndecidedException Refuse(Expression node)
    {
        var name = node switch
        {
            MethodCallExpression call => $"{call.Method.DeclaringType?.Name}.{call.Method.Name}",
            MemberExpression access => $"{access.Member.DeclaringType?.Name}.{access.Member.Name}",
            UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast =>
                $"a cast from {cast.Operand.Type.Name} to {cast.Type.Name}",
            _ => $"{node.NodeType} of {node.Type.Name}",
        };
        return new UndecidedException(
            $"a solver cannot follow {name}, in '{node}'; "
            + "use integer arithmetic and typed routines, or keep to 2^24 inputs, for which any C# will do");
    }

    private void ThrowsWhen(Term condition) => context.RequireNever(guard & condition, "the claim may throw");

    private Number NumberOf(Expression node) => Evaluate(node) as Number ?? throw Refuse(node);

    private object Evaluate(Expression node) => node switch
    {
        ParameterExpression parameter => parameters.GetValueOrDefault(parameter),
        ConstantExpression constant => Lift(constant.Value),
        UnaryExpression unary => Unary(unary),
        BinaryExpression binary => Binary(binary),
        ConditionalExpression choice => Choose(choice),
        NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array =>
            new SymbolicArray(array.Type.GetElementType()!, [.. array.Expressions.Select(Evaluate)]),
        NewExpression { Arguments: [var only] } when node.Type == typeof(BigInteger) => NumberOf(only).To(NumberType.Unbounded),
        NewExpression or MemberInitExpression when ConstantFolder.IsMachine(node) => Create(node),
        MemberExpression { Expression: { } owner } access => Member(access.Member, Evaluate(owner)),
        MethodCallExpression call => Call(call),
        _ => null,
    } ?? throw Refuse(node);

    private object? Lift(object? value) => value switch
    {
        null => null,
        string text => SymbolicText.Of(terms, text),
        Simulator machine => Capture(machine),
        Array { Rank: 1 } array when array.GetType().GetElementType() is { } element && NumberType.Of(element) is not null =>
            new SymbolicArray(element, [.. array.Cast<object>().Select(item => Lift(item)!)]),
        _ => NumberType.Of(value.GetType()) is { } type ? new Number(terms.Constant(NumberType.Unbox(value), type.Width), type) : null,
    };

    private T Under<T>(Term condition, Func<T> evaluate)
    {
        var outer = guard;
        guard &= condition;
        var value = evaluate();
        guard = outer;
        return value;
    }

    private object? Choose(ConditionalExpression choice)
    {
        var test = NumberOf(choice.Test).Term;
        return (Under(test, () => Evaluate(choice.IfTrue)), Under(!test, () => Evaluate(choice.IfFalse))) switch
        {
            (Number a, Number b) when choice.Type != typeof(object) => Number.Select(test, a, b),
            (SymbolicText a, SymbolicText b) => SymbolicText.Select(test, a, b),
            _ => null,
        };
    }

    private object? Unary(UnaryExpression node)
    {
        var operand = Evaluate(node.Operand);
        var isCast = node.NodeType is ExpressionType.Convert or ExpressionType.ConvertChecked;
        return operand switch
        {
            _ when node.Method is { } method && method.DeclaringType != typeof(BigInteger) => null,
            _ when isCast && !node.Type.IsValueType && node.Operand.Type.IsAssignableTo(node.Type) => operand,
            SymbolicArray array when node.NodeType == ExpressionType.ArrayLength => Lift(array.Items.Length),
            Number number when NumberType.Of(node.Type) is { } type && node.Operand.Type.IsValueType =>
                isCast
                    ? arithmetic.Convert(number, type, node.NodeType == ExpressionType.ConvertChecked)
                    : arithmetic.Unary(node.NodeType, number),
            _ => null,
        };
    }

    private object? Binary(BinaryExpression node)
    {
        if (node.NodeType is ExpressionType.AndAlso or ExpressionType.OrElse)
        {
            var first = NumberOf(node.Left).Term;
            var isAnd = node.NodeType == ExpressionType.AndAlso;
            var second = Under(isAnd ? first : !first, () => NumberOf(node.Right).Term);
            return Number.Of(isAnd ? first & second : first | second);
        }

        var owner = node.Method?.DeclaringType;
        if (owner == typeof(string) && node.NodeType == ExpressionType.Add)
        {
            return Spell(node.Left).Append(Spell(node.Right));
        }

        return (Evaluate(node.Left), Evaluate(node.Right)) switch
        {
            (SymbolicArray array, Number index) when node.NodeType == ExpressionType.ArrayIndex && array.IsOfNumbers =>
                Element([.. array.Items.Cast<Number>()], index),
            (SymbolicText a, SymbolicText b) when owner == typeof(string) =>
                Number.Of(node.NodeType == ExpressionType.Equal ? AreEqual(a, b) : !AreEqual(a, b)),
            (Number a, Number b) when node.Left.Type.IsValueType && (owner is null || owner == typeof(BigInteger)) =>
                arithmetic.Binary(node.NodeType, a, b),
            _ => null,
        };
    }

    private Number? Element(Number[] items, Number index)
    {
        ThrowsWhen(!index.IsBetween(0, items.Length - 1));
        var cases = items.Select((item, i) => (index.Is(index.Like(i)), (Number?)item));
        return SymbolicMachine.Choose(cases, (when, item, others) => Number.Select(when, item!, others!), null);
    }

    private object? Member(MemberInfo member, object owner) => owner switch
    {
        Number number when member is PropertyInfo property && NumberType.Of(property.PropertyType) is { } type =>
            arithmetic.Function(member.Name, [number], type),
        Number => null,
        _ => MachineMember(member, owner),
    };

    private object? Call(MethodCallExpression call)
    {
        var method = call.Method;
        if (method.DeclaringType == typeof(string) || method.Name == nameof(ToString))
        {
            return TextMethod(call);
        }

        if (call.Object is not null)
        {
            return MachineMethod(call, Evaluate(call.Object));
        }

        var takesNumbers = call.Arguments.All(argument => NumberType.Of(argument.Type) is not null);
        return CSharpArithmetic.Owns(method.DeclaringType) && takesNumbers && NumberType.Of(call.Type) is { } type
            ? arithmetic.Function(method.Name, [.. call.Arguments.Select(NumberOf)], type)
            : null;
    }

    private sealed record SymbolicArray(Type Element, object[] Items)
    {
        public bool IsOfNumbers => NumberType.Of(Element) is not null;
    }
}
