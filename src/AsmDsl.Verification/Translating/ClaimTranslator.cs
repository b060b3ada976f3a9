using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;
using AsmDsl.Semantics;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Paths;
using AsmDsl.Verification.Solving;
using AsmDsl.Verification.State;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

/// <summary>
/// Evaluates a claim for all inputs at once, in C#'s order. A value is a <see cref="Number"/>, a <see cref="SymbolicText"/>,
/// an array, sequence or tuple of values, a machine or something that a machine gave. Whatever else it meets, it refuses by name.
/// </summary>
internal sealed partial class ClaimTranslator
{
    // What a call of a void method gives.
    private static readonly object Nothing = new();

    private readonly Claim claim;
    private readonly ProofContext context;
    private readonly TermPool terms;
    private readonly CSharpArithmetic arithmetic;
    private readonly bool isBody;

    private ImmutableDictionary<ParameterExpression, object> parameters = [];

    // The inputs for which C# gets as far as the expression in hand.
    private Term guard;

    // Goes up whenever a machine or an array may have changed.
    private int effects;

    /// <summary>
    /// Starts on a claim's body or on its precondition. Each has its own machines, and its own copy of all that is captured.
    /// </summary>
    public ClaimTranslator(Claim claim, ProofContext context, Number[][] inputs, bool isBody)
    {
        this.claim = claim;
        this.context = context;
        this.isBody = isBody;
        terms = context.Terms;
        guard = context.Terms.True;
        arithmetic = new CSharpArithmetic(ThrowsWhen);
        world = new World(claim.State.Captured);
        foreach (var (parameter, domain, elements) in claim.Parameters.Zip(claim.Domains, inputs))
        {
            parameters = parameters.Add(parameter, ValueOf(domain, elements));
        }
    }

    /// <summary>The steps of the machines so far.</summary>
    public StepTally Steps => machines.Values.Aggregate(StepTally.Of(terms, 0), (sum, machine) => sum + machine.Steps);

    /// <summary>Variables for the elements of each parameter, given how many it has.</summary>
    public static Number[][] DeclareInputs(Claim claim, int[] lengths, ProofContext context)
    {
        var prefersIntegers = PrefersIntegers(claim);
        return [.. claim.Domains.Zip(lengths, (domain, length) => Enumerable.Range(0, length).Select(_ => Declare(domain)).ToArray())];

        Number Declare(InputDomain domain)
        {
            var type = domain.Number;
            var isInteger = prefersIntegers && type != NumberType.Bool && domain.Type != typeof(string);
            var variable = context.Terms.Variable(isInteger ? Bits.Unbounded : type.Width);
            context.Assume(variable.IsUnbounded ? new Number(variable, NumberType.Unbounded).Fits(type) : context.Terms.True);
            return new Number(variable, type);
        }
    }

    /// <summary>When the claim, or the precondition, is true. It may be asked only once.</summary>
    public Term Truth() => NumberOf(isBody ? claim.Body : claim.Given).Term;

    /// <summary>Whether fixed-width parameters are better held as integers than as bits. The choice affects only speed.</summary>
    private static bool PrefersIntegers(Claim claim)
    {
        List<Expression> parts = [.. Expressions.Parts(claim.Given), .. Expressions.Parts(claim.Body)];
        var kinds = parts.Select(KindOfMachine).OfType<Machine>().ToList();
        var allHoldIntegers = kinds.TrueForAll(machine => machine.Convention.WordWidth == Bits.Unbounded);
        var hasUnboundedInput = claim.Domains.Any(domain => domain.Number.IsUnbounded);
        return allHoldIntegers && (hasUnboundedInput || (kinds.Count > 0 && !parts.Exists(CSharpArithmetic.NeedsBits)));
    }

    private static bool IsTuple(Type? type) =>
        type?.Assembly == typeof(Tuple).Assembly && TrustedCode.ShortName(type) is "Tuple" or "ValueTuple";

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

    private object ValueOf(InputDomain domain, Number[] elements) => domain switch
    {
        { IsNumber: true } => elements[0],
        { Type.IsArray: true } => new SymbolicArray(domain.ElementType, [.. elements]),
        _ => SymbolicText.Of(terms, [.. elements.Select(character => TextPiece.Character(character.Term))]),
    };

    private object Evaluate(Expression node)
    {
        var value = (ConstantFolder.StandsAlone(node) ? RunAlone(node) : null) ?? Follow(node) ?? throw Refuse(node);

        // The runtime lets a uint[] pass for an int[].
        if (value is Number number && NumberType.Of(node.Type) is { } type && number.Type != type)
        {
            throw Refuse(node);
        }

        (value as SymbolicMachine)?.Sources.Add(node);
        return value;
    }

    private object? Follow(Expression node) => node switch
    {
        ParameterExpression parameter => parameters.GetValueOrDefault(parameter),
        ConstantExpression constant => Lift(world.CopyOf(constant.Value)),
        { Type.IsByRefLike: true } => Expressions.ArrayBehind(node) is { } array ? Evaluate(array) : null,
        UnaryExpression unary => Unary(unary),
        BinaryExpression binary => Binary(binary),
        ConditionalExpression choice => Choose(choice),
        NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array =>
            new SymbolicArray(array.Type.GetElementType()!, [.. array.Expressions.Select(Evaluate)]),
        NewExpression { Arguments: [var only] } when node.Type == typeof(BigInteger) => NumberOf(only).To(NumberType.Unbounded),
        NewExpression creation when IsTuple(node.Type) => MakeTuple(creation.Arguments),
        MemberInitExpression initializer when Expressions.IsMachine(node) => Initialize(initializer),
        MemberExpression { Expression: { } owner } access => Member(access.Member, Evaluate(owner)),
        MethodCallExpression call => Call(call),
        _ => null,
    };

    /// <summary>From the eighth item on, a tuple is nested.</summary>
    private SymbolicTuple? MakeTuple(ReadOnlyCollection<Expression> items) =>
        items.Count is > 0 and < 8 ? new SymbolicTuple([.. items.Select(Evaluate)]) : null;

    /// <summary>Calls a lambda, or a static method that is named in place of one.</summary>
    private object Apply(Expression function, params object[] arguments)
    {
        if (function is ConstantExpression { Value: Delegate { Target: null, HasSingleTarget: true, Method: { IsStatic: true } method } })
        {
            var own = Array.ConvertAll(method.GetParameters(), parameter => Expression.Parameter(parameter.ParameterType, parameter.Name));
            function = Expression.Lambda(Expression.Call(method, own), own);
        }

        if (function is not LambdaExpression lambda || lambda.Parameters.Count != arguments.Length)
        {
            throw Refuse(function);
        }

        var outer = parameters;
        parameters = parameters.SetItems(lambda.Parameters.Zip(arguments, KeyValuePair.Create));
        var value = Evaluate(lambda.Body);
        parameters = outer;
        return value;
    }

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
            (SymbolicArray array, Number index) when node.NodeType == ExpressionType.ArrayIndex =>
                Element(array.Items, index, node.Type),
            (SymbolicText a, SymbolicText b) when owner == typeof(string) =>
                Number.Of(node.NodeType == ExpressionType.Equal ? AreEqual(a, b) : !AreEqual(a, b)),
            (Number a, Number b) when node.Left.Type.IsValueType && (owner is null || owner == typeof(BigInteger)) =>
                arithmetic.Binary(node.NodeType, a, b),
            _ => null,
        };
    }

    private object? Element(object[] items, Number index, Type type)
    {
        if (index.Constant is { } position && position >= 0 && position < items.Length)
        {
            return items[(int)position];
        }

        if (items.Length == 0)
        {
            // Whatever it gives is never used.
            ThrowsWhen(terms.True);
            return NumberType.Of(type) is { } none ? new Number(terms.Constant(0, none.Width), none) : null;
        }

        if (items.Any(item => item is not Number number || number.Type != ((Number)items[0]).Type))
        {
            return null;
        }

        ThrowsWhen(!index.IsBetween(0, items.Length - 1));

        // An index of a narrow type cannot reach the end of a long table.
        var reachable = items.Cast<Number>().Index().TakeWhile(each => index.Type.IsUnbounded || each.Index <= index.Type.Greatest);
        var cases = reachable.Select(each => (index.Is(index.Like(each.Index)), each.Item));
        return SymbolicMachine.Choose(cases, Number.Select, (Number)items[0]);
    }

    private object? Member(MemberInfo member, object owner) => owner switch
    {
        Number number when member is PropertyInfo property && CSharpArithmetic.Owns(member.DeclaringType)
            && NumberType.Of(property.PropertyType) is { } type => arithmetic.Function(member.Name, [number], type),
        SymbolicText text when member.DeclaringType == typeof(string) && member.Name == nameof(string.Length) =>
            Lift(AsSequence(text)?.Length),
        SymbolicTuple tuple when member.Name is ['I', 't', 'e', 'm', var digit] => tuple.Items[digit - '1'],
        _ => MachineMember(member, owner),
    };

    private object? Call(MethodCallExpression call)
    {
        var method = call.Method;
        var owner = method.DeclaringType;
        if (owner == typeof(Prove) || owner == typeof(Agreement))
        {
            return Helper(call);
        }

        if (IsOnSequence(call))
        {
            return SequenceMethod(call);
        }

        if (owner == typeof(string) || method.Name == nameof(ToString))
        {
            return TextMethod(call);
        }

        if (call.Object is not null)
        {
            return MachineMethod(call, Evaluate(call.Object));
        }

        if (IsTuple(owner) && method.Name == nameof(Tuple.Create))
        {
            return MakeTuple(call.Arguments);
        }

        var takesNumbers = call.Arguments.All(argument => NumberType.Of(argument.Type) is not null);
        return CSharpArithmetic.Owns(owner) && takesNumbers && NumberType.Of(call.Type) is { } type
            ? arithmetic.Function(method.Name, [.. call.Arguments.Select(NumberOf)], type)
            : null;
    }

    /// <summary>The methods that this library offers to claims.</summary>
    private object? Helper(MethodCallExpression call)
    {
        var first = Evaluate(call.Arguments[0]);
        switch (call.Method.Name)
        {
            case nameof(Prove.Let):
                return Apply(call.Arguments[1], first);
            case nameof(Prove.After):
                var subject = first is SymbolicArray array ? new SymbolicArray(array.Element, [.. array.Items]) : first;
                Apply(call.Arguments[1], subject);
                return subject;
            case nameof(Agreement.Freeze):
                return IsPlainData(Unboxed(call.Arguments[0]).Type) ? Freeze(first) : null;
            case nameof(Agreement.AreEqual):
                return AreEqual(first, Evaluate(call.Arguments[1])) is { } truth ? Number.Of(truth) : null;
            default:
                return null;
        }

        // Boxed numbers of two types are never equal, and a value here does not say whether it is a char or a ushort.
        static bool IsPlainData(Type type) => NumberType.Of(type) is not null || type == typeof(string)
            || (type.IsSZArray && IsPlainData(type.GetElementType()!))
            || (type.IsGenericType && Array.TrueForAll(type.GenericTypeArguments, IsPlainData));
    }

    private object Freeze(object value) => value switch
    {
        SymbolicTuple tuple => new SymbolicTuple([.. tuple.Items.Select(Freeze)]),
        Number or SymbolicText => value,
        _ => AsSequence(value) is { } items ? new SymbolicTuple([.. items.ToArray().Select(Freeze)]) : value,
    };

    private Term? AreEqual(object first, object second) => (first, second) switch
    {
        (Number a, Number b) when a.Type == b.Type => a.Is(b),
        (SymbolicText a, SymbolicText b) => AreEqual(a, b),
        (SymbolicTuple a, SymbolicTuple b) when a.Items.Length != b.Items.Length => terms.False,
        (SymbolicTuple a, SymbolicTuple b) => a.Items.Zip(b.Items, AreEqual)
            .Aggregate((Term?)terms.True, (all, each) => all is null || each is null ? null : all & each),
        _ => null,
    };

    private sealed record SymbolicTuple(object[] Items);
}
