using System.Collections;
using System.Linq.Expressions;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

// LINQ, and the like on spans and strings, over sequences whose length is the same for every input.
internal sealed partial class ClaimTranslator
{
    private const int LongestSequence = 1 << 16;

    // .NET adds up more numbers than this in another order, which overflows for other inputs.
    private const int LongestSum = 15;

    private static bool IsOnSequence(MethodCallExpression call)
    {
        var owner = call.Method.DeclaringType!;
        if (call.Object is null)
        {
            return owner == typeof(Enumerable) || owner == typeof(MemoryExtensions);
        }

        var isList = owner.IsGenericType && owner.GetGenericTypeDefinition() == typeof(List<>);
        return (isList || owner == typeof(string)) && call.Method.Name is "get_Chars" or "get_Item" or "Contains" or "IndexOf";
    }

    private static bool MayBeSet(Expression source) =>
        !(source.Type.IsArray || source.Type.IsByRefLike || source.Type == typeof(string) || source.Type.Name == typeof(List<>).Name)
        && !Expressions.IsOpen(source);

    private static object?[] FirstItems(IEnumerable items) => [.. items.Cast<object?>().Take(LongestSequence + 1)];

    private object? SequenceMethod(MethodCallExpression call)
    {
        Expression[] arguments = call.Object is null ? [.. call.Arguments] : [call.Object, .. call.Arguments];
        var hasDefaultComparer = arguments is [_, .., ConstantExpression { Value: null, Type.Name: "IEqualityComparer`1" }];
        var rest = arguments.Skip(1).SkipLast(hasDefaultComparer ? 1 : 0).ToArray();
        if (arguments.Length == 0)
        {
            return null;
        }

        if (call.Method.Name == nameof(Enumerable.Range))
        {
            return Range(NumberOf(arguments[0]), NumberOf(arguments[1]));
        }

        // A set finds an item by its own comparer.
        var source = call.Method.Name == "Contains" && MayBeSet(arguments[0]) ? throw Refuse(call) : SequenceOf(arguments[0]);
        return (call.Method.Name, rest) switch
        {
            ("get_Chars" or "get_Item", [var index]) when NumberOf(index) is var position =>
                Element(source.ToArray(), position, call.Type),
            ("Count", []) => Lift(source.ToArray().Length),
            ("Count", [var test]) => Count(source, TestOf(test)),
            ("All", [var test]) => Number.Of(!Any(source, item => !TestOf(test)(item))),
            ("Any" or "Contains", [var test]) => Number.Of(Any(source, TestOf(test))),
            ("IndexOf", [var test]) => IndexOf(source, TestOf(test)),
            ("SequenceEqual", [var other]) => SequenceEqual(source, SequenceOf(other)),
            ("Sum" or "Min" or "Max", _) when NumberType.Of(call.Type) is { } type && rest.Length < 2 =>
                Total(call.Method.Name, rest is [var selector] ? Select(source, selector) : source, type),
            ("Aggregate", [var seed, var step]) => Evaluate(seed) is var first
                ? Enumerable.Range(0, source.Length).Aggregate(first, (sum, i) => Apply(step, sum, source.ItemAt(i)))
                : null,
            ("ToArray", []) => new SymbolicArray(call.Type.GetElementType()!, source.ToArray()),
            _ => call.Method.DeclaringType == typeof(Enumerable) ? Query(call, source, rest) : null,
        };
    }

    /// <summary>The methods that give another sequence.</summary>
    private SymbolicSequence? Query(MethodCallExpression call, SymbolicSequence source, Expression[] rest)
    {
        switch (call.Method.Name, rest)
        {
            case ("Select", [var selector]):
                return Select(source, selector);
            case ("Zip", [var second, LambdaExpression selector]):
                var other = SequenceOf(second);
                return Defer(call, () => [.. source.ToArray().Zip(other.ToArray(), (a, b) => Apply(selector, a, b))]);
            case ("Reverse", []):
                return Defer(call, () => [.. Enumerable.Reverse(source.ToArray())]);
            case ("Order", []):
                return Defer(call, () => Sort(call, source.ToArray()));
            case ("OrderDescending", []):
                return Defer(call, () => [.. Enumerable.Reverse(Sort(call, source.ToArray()))]);
            case ("Skip" or "Take", [var amount]) when amount.Type == typeof(int) && NumberOf(amount).Constant is { } wanted:
                var count = Math.Clamp((int)wanted, 0, source.Length);
                return call.Method.Name == "Take"
                    ? source with { Length = count }
                    : new SymbolicSequence(source.Length - count, i => source.ItemAt(count + i));
            default:
                return null;
        }
    }

    private SymbolicSequence SequenceOf(Expression node)
    {
        // A list, a range or any other collection that has nothing to do with the inputs.
        var isCollection = !(node.Type.IsArray || node.Type.IsByRefLike || node.Type == typeof(string));
        var isReal = !Expressions.IsOpen(node) && !Expressions.Parts(node).Exists(Expressions.IsMachine);
        if (isCollection && isReal && Enumerate(node) is not null)
        {
            return Defer(node, () => Enumerate(node) ?? throw Refuse(node));
        }

        return AsSequence(Evaluate(node)) ?? throw Refuse(node);
    }

    private object[]? Enumerate(Expression collection)
    {
        Func<IEnumerable, object?[]> list = FirstItems;
        var listing = Expression.Call(list.Method, Expression.Convert(collection, typeof(IEnumerable)));
        return TryRun(listing, mayChange: false, out var value) && value is object?[] { Length: <= LongestSequence } items
            && Array.TrueForAll(items, item => item is not (Array or null))
                ? LiftAll(items)
                : null;
    }

    private SymbolicSequence? AsSequence(object value) => value switch
    {
        SymbolicSequence sequence => sequence,
        SymbolicArray array => new SymbolicSequence(array.Items.Length, i => array.Items[i]),
        SymbolicText { Cases: [var (_, pieces)] } when !pieces.Exists(piece => piece.IsNumeral) =>
            new SymbolicSequence(pieces.Count, i => pieces[i].Value),
        DataArray array when NumberType.Of(array.Element) is not null =>
            new SymbolicSequence(array.Length, i => AccessTo(array.Machine).ReadElement(array.Address, array.Element, i)),
        _ => null,
    };

    /// <summary>
    /// A query that C# would run only when it is enumerated. It is run now, which is the same as long as it changes nothing and would
    /// still give the same later. So it is run again after anything else has changed.
    /// </summary>
    private SymbolicSequence Defer(Expression query, Func<object[]> run)
    {
        var scope = parameters;
        var reach = guard;
        var items = Run();
        var checkedAt = effects;
        return new SymbolicSequence(items.Length, index =>
        {
            if (checkedAt != effects && !Run().SequenceEqual(items))
            {
                throw Unsteady();
            }

            checkedAt = effects;
            return items[index];
        });

        object[] Run()
        {
            var outerScope = parameters;
            var outerGuard = guard;
            var before = effects;
            var machinesBefore = machines.Count;
            parameters = scope;
            guard = reach;
            var result = run();
            parameters = outerScope;
            guard = outerGuard;

            // An array that a selector makes would be made anew each time.
            var isSteady = effects == before && machines.Count == machinesBefore && Array.TrueForAll(result, item => item is Number);
            return isSteady ? result : throw Unsteady();
        }

        UndecidedException Unsteady() => new(
            $"a solver cannot follow the query '{query}', which calls a routine, reads what one changes, or gives more than numbers; "
            + "use All or Any, or ToArray before the call");
    }

    private SymbolicSequence Select(SymbolicSequence source, Expression selector) => Defer(selector, () =>
    [
        .. source.ToArray().Select((item, i) =>
            selector is LambdaExpression { Parameters.Count: 2 } ? Apply(selector, item, Lift(i)!) : Apply(selector, item)),
    ]);

    private SymbolicSequence? Range(Number first, Number count) =>
        first.Constant is { } start && count.Constant is { Sign: >= 0 } length
        && length <= LongestSequence && start + length <= int.MaxValue
            ? new SymbolicSequence((int)length, i => Lift((int)start + i)!)
            : null;

    /// <summary>A predicate, or the test for being equal to a number.</summary>
    private Func<object, Term> TestOf(Expression test)
    {
        if (test.Type.IsAssignableTo(typeof(Delegate)))
        {
            return item => ((Number)Apply(test, item)).Term;
        }

        var wanted = NumberType.Of(test.Type) is null ? throw Refuse(test) : NumberOf(test);
        return item => AreEqual(item, wanted) ?? throw Refuse(test);
    }

    private Term Any(SymbolicSequence source, Func<object, Term> test) => Enumerable.Range(0, source.Length)
        .Aggregate(terms.False, (found, i) => found.IsTrue ? found : found | Under(!found, () => test(source.ItemAt(i))));

    private Number Count(SymbolicSequence source, Func<object, Term> test)
    {
        // The sum has no more bits than it needs.
        var width = 1 + int.Log2(source.Length + 1);
        var count = Enumerable.Range(0, source.Length)
            .Aggregate(terms.Constant(0, width), (sum, i) => sum + test(source.ItemAt(i)).Resize(width));
        return new Number(count.Resize(32), NumberType.Int);
    }

    private Number IndexOf(SymbolicSequence source, Func<object, Term> test) => Enumerable.Range(0, source.Length).Reverse()
        .Aggregate((Number)Lift(-1)!, (later, i) => Number.Select(test(source.ItemAt(i)), (Number)Lift(i)!, later));

    private Number? SequenceEqual(SymbolicSequence first, SymbolicSequence second)
    {
        object[][] items = [first.ToArray(), second.ToArray()];
        var areNumbers = items.SelectMany(each => each).All(item => item is Number);
        return areNumbers && AreEqual(new SymbolicTuple(items[0]), new SymbolicTuple(items[1])) is { } truth ? Number.Of(truth) : null;
    }

    private Number? Total(string function, SymbolicSequence source, NumberType type)
    {
        var items = source.ToArray();
        var zero = new Number(terms.Constant(0, type.Width), type);
        if (items.Any(item => (item as Number)?.Type != type))
        {
            return null;
        }

        if (function == nameof(Enumerable.Sum))
        {
            return items.Length > LongestSum
                ? null
                : items.Cast<Number>().Aggregate(zero, (sum, item) => arithmetic.Binary(ExpressionType.AddChecked, sum, item)!);
        }

        if (items.Length == 0)
        {
            ThrowsWhen(terms.True);
            return zero;
        }

        return items.Cast<Number>().Aggregate((best, item) => arithmetic.Function(function, [best, item], type)!);
    }

    private static object[] Sort(Expression query, object[] items)
    {
        var sorted = Array.ConvertAll(items, item => item as Number ?? throw Refuse(query));
        for (var end = 1; end < sorted.Length; end++)
        {
            for (var i = end; i > 0; i--)
            {
                var low = sorted[i - 1];
                var high = sorted[i];
                var isReversed = high.Less(low);
                sorted[i - 1] = Number.Select(isReversed, high, low);
                sorted[i] = Number.Select(isReversed, low, high);
            }
        }

        return [.. sorted];
    }
}
