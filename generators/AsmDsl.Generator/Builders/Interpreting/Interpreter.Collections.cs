using System.Collections;
using System.Collections.Immutable;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Arrays, spans, indexes, ranges and collection expressions.
// A strict interpreter has real arrays and collections. A lenient one keeps every list in an array of objects, which can hold
// unknown values.
internal sealed partial class Interpreter
{
    // The arrays that code which cannot be followed has, and so may have changed.
    private readonly HashSet<Array> lostArrays = [];

    /// <summary>Whether a type keeps its items as they were given, as a set would not.</summary>
    private static bool IsSequence(ITypeSymbol? type) => type is IArrayTypeSymbol { Rank: 1 } || RealTypes.DotNetName(type)
        is "Span" or "ReadOnlySpan" or "IEnumerable" or "IReadOnlyCollection" or "IReadOnlyList" or "IList" or "List" or "ImmutableArray";

    private static bool IsOperandList(ITypeSymbol? type) => type?.Name == nameof(AsmOperandList<>) && Library.Owns(type);

    private static IEnumerable<IOperation> LeavesOf(IArrayInitializerOperation initializer) =>
        initializer.ElementValues.SelectMany(value => value is IArrayInitializerOperation row ? LeavesOf(row) : [value]);

    /// <summary>The indices of an array's item, given its position when the items are read row by row.</summary>
    private static int[] IndicesOf(Array array, int position)
    {
        var indices = new int[array.Rank];
        for (var dimension = array.Rank - 1; dimension >= 0; dimension--)
        {
            position = Math.DivRem(position, array.GetLength(dimension), out indices[dimension]);
        }

        return indices;
    }

    private bool IsLost(object? collection) => collection is Array array && lostArrays.Contains(array);

    private ITypeSymbol? ItemTypeOf(ITypeSymbol? collection) => Resolve(collection) switch
    {
        IArrayTypeSymbol array => array.ElementType,
        INamedTypeSymbol span when RealTypes.IsSpan(span) => span.TypeArguments[0],
        INamedTypeSymbol named => named.AllInterfaces.Prepend(named)
            .FirstOrDefault(each => each.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)
            ?.TypeArguments[0],
        _ => null,
    };

    /// <summary>The items of a collection, each read only when it is asked for. Null if they are not known.</summary>
    private IEnumerable<object?>? Enumerate(IOperation site, object? collection) => collection switch
    {
        _ when IsLost(collection) => null,
        SpanValue span => ReadItems(site, Enumerable.Range(span.Start, span.Length).Select(i => span.Array.GetValue(i))),
        IEnumerable items => ReadItems(site, items),
        _ => null,
    };

    private IEnumerable<object?> ReadItems(IOperation site, IEnumerable items)
    {
        // A query may read much to give little.
        Step(site, items is ICollection ? 0 : SizeOf(items) / ItemsPerStep);
        var enumerator = (IEnumerator)Known(RunReal(site, items.GetEnumerator), site)!;
        while (Known(RunReal(site, () => enumerator.MoveNext()), site) is true)
        {
            Step(site);
            yield return FromReal(enumerator.Current);
        }
    }

    private object CreateArray(IArrayCreationOperation creation)
    {
        var itemType = ItemTypeOf(creation.Type);
        var lengths = creation.DimensionSizes.Select(size => Primitives.AsInteger(Evaluate(size)) ?? -1).ToArray();
        var items = creation.Initializer is { } initializer ? LeavesOf(initializer).Select(Evaluate).ToArray() : null;
        var size =
            lengths.Aggregate(System.Numerics.BigInteger.One, (product, length) => product * System.Numerics.BigInteger.Max(length, 1));
        if (lengths.Any(length => length < 0) || size > mostSteps - steps)
        {
            return Escaped(items ?? []);
        }

        var blank = items is null ? Known(DefaultOf(itemType), creation) : null;
        var shape = Array.ConvertAll(lengths, length => (int)length);
        return CreateArray(creation, itemType, shape, i => items is null ? blank : items.ElementAtOrDefault(i));
    }

    private object CreateArray(IOperation site, ITypeSymbol? itemType, int[] lengths, Func<int, object?> itemAt)
    {
        if ((isStrict ? RealTypes.Of(itemType) : typeof(object)) is not { } real)
        {
            return Unknown.Value;
        }

        var array = Array.CreateInstance(real, lengths);
        Step(site, array.Length);
        for (var i = 0; i < array.Length; i++)
        {
            WriteItem(site, array, IndicesOf(array, i), itemAt(i));
        }

        return array;
    }

    private object CreateBytes(IUtf8StringOperation text)
    {
        var bytes = Encoding.UTF8.GetBytes(text.Value);
        return isStrict ? bytes : bytes.Cast<object>().ToArray();
    }

    private object CreateCollection(ICollectionExpressionOperation collection)
    {
        var type = Resolve(collection.Type);
        var itemType = ItemTypeOf(type);
        var items = new List<object?>();
        var isKnown = true;
        foreach (var element in collection.Elements)
        {
            if (element is not ISpreadOperation spread)
            {
                items.Add(Known(Coerce(Evaluate(element), element.Type, itemType), element));
            }
            else if (Enumerate(spread, Evaluate(spread.Operand)) is { } added && !IsOutOfSteps)
            {
                items.AddRange(added.Select(item => Known(Coerce(item, spread.ElementType, itemType), element)));
            }
            else
            {
                isKnown = false;
            }
        }

        if (!isKnown)
        {
            return Escaped([.. items]);
        }

        var array = CreateArray(collection, itemType, [items.Count], i => items[i]);
        return isStrict && array is Array real ? ToCollection(real, type) : array;
    }

    /// <summary>What a collection expression of some type makes of its items.</summary>
    private static object ToCollection(Array items, ITypeSymbol? type)
    {
        var itemType = items.GetType().GetElementType();
        switch (RealTypes.DotNetName(type))
        {
            case "List" or "IList" or "ICollection":
                return Activator.CreateInstance(typeof(List<>).MakeGenericType(itemType), [items]);
            case "HashSet":
                return Activator.CreateInstance(typeof(HashSet<>).MakeGenericType(itemType), [items]);
            case "Dictionary" when items.Length == 0 && RealTypes.Of(type) is { } dictionary:
                return Activator.CreateInstance(dictionary);
            case "ImmutableArray":
                Func<IEnumerable<object>, ImmutableArray<object>> create = ImmutableArray.CreateRange;
                return create.Method.GetGenericMethodDefinition().MakeGenericMethod(itemType).Invoke(null, [items]);
            default:
                return IsSequence(type) || IsOperandList(type) ? items : Unknown.Value;
        }
    }

    /// <summary>An item of an array, or for a range a copy of some.</summary>
    private Variable? ElementOf(IArrayElementReferenceOperation element)
    {
        var collection = Evaluate(element.ArrayReference);
        var indices = element.Indices.Select(Evaluate).ToArray();
        return (collection, indices) switch
        {
            (Array, [Range range]) => new Variable((Slice(element, SpanValue.From(collection)!, range) as SpanValue)?.ToArray()),
            (_, [var index]) => ElementOf(element, collection, index),
            (Array array, _) when isStrict => CellOf(element, array, indices),
            _ => GiveUpOnElement(element, collection),
        };
    }

    private Variable? ElementOf(IOperation site, object? collection, object? index)
    {
        var span = IsLost(collection) ? null : SpanValue.From(collection);
        var position = index is Index relative && span is not null ? relative.GetOffset(span.Length) : Primitives.AsInteger(index);
        if (span is null || position is not { } at)
        {
            return GiveUpOnElement(site, collection);
        }

        if (at < 0 || at >= span.Length)
        {
            Throws(site, FormattableString.Invariant($"the index is {at}, and there are {span.Length} items"));
            return null;
        }

        return ItemVariable(site, span.Array, [span.Start + (int)at]);
    }

    private ComputedVariable? CellOf(IOperation site, Array array, object?[] indices)
    {
        var positions = Array.ConvertAll(indices, index => Primitives.AsInteger(index) ?? -1);
        if (positions.Where((at, dimension) => at < 0 || at >= array.GetLength(dimension)).Any())
        {
            Throws(site, "an index is outside the array");
            return null;
        }

        return ItemVariable(site, array, Array.ConvertAll(positions, at => (int)at));
    }

    private Variable? GiveUpOnElement(IOperation site, object? collection)
    {
        Escape(collection);
        Cannot(site);
        return null;
    }

    private ComputedVariable ItemVariable(IOperation site, Array array, int[] indices) =>
        new(() => IsLost(array) ? Unknown.Value : FromReal(array.GetValue(indices)), value => WriteItem(site, array, indices, value));

    private void WriteItem(IOperation site, Array array, int[] indices, object? value)
    {
        if (IsLost(array))
        {
            Escape(value);
        }
        else
        {
            array.SetValue(isStrict ? Known(ToReal(site, value, array.GetType().GetElementType()), site) : value, indices);
        }
    }

    private object Slice(IOperation site, SpanValue span, Range range)
    {
        var start = range.Start.GetOffset(span.Length);
        return Slice(site, span, start, range.End.GetOffset(span.Length) - start);
    }

    private object Slice(IOperation site, SpanValue span, int start, int length)
    {
        Step(site, span.Length / ItemsPerStep);
        return span.Slice(start, length)
            ?? (object)Throws(site, FormattableString.Invariant($"the range is outside the {span.Length} items"));
    }

    private object CreateRange(IRangeOperation range)
    {
        var start = range.LeftOperand is null ? Index.Start : Evaluate(range.LeftOperand);
        var end = range.RightOperand is null ? Index.End : Evaluate(range.RightOperand);
        return start is Index from && end is Index to ? new Range(from, to) : Unknown.Value;
    }

    private object CreateIndex(IOperation site, object? value, bool fromEnd) => value switch
    {
        int position => position >= 0 ? new Index(position, fromEnd) : Throws(site, "an index cannot be negative"),
        _ => Unknown.Value,
    };

    /// <summary>
    /// <c>list[^1]</c> and <c>text[1..]</c>, which C# turns into a use of the length and then of an indexer or a slicing method.
    /// </summary>
    private Variable? ElementOf(IImplicitIndexerReferenceOperation element)
    {
        var receiver = ReceiverVariable(element.Instance);
        var argument = Evaluate(element.Argument);
        if (MemberOf(element, element.LengthSymbol, receiver, []).Value is not int length)
        {
            return GiveUpOnElement(element, receiver.Value);
        }

        return argument switch
        {
            Index index => MemberOf(element, element.IndexerSymbol, receiver, VariablesFor(index.GetOffset(length))),
            Range range =>
                new Variable(SliceBy(element, element.IndexerSymbol, receiver, range.Start.GetOffset(length), range.End.GetOffset(length))),
            _ => GiveUpOnElement(element, receiver.Value),
        };
    }

    private object? SliceBy(IOperation site, ISymbol? slicer, Variable receiver, int start, int end) =>
        slicer is IMethodSymbol { Parameters.Length: 2 } method
            ? Known(Invoke(site, method, receiver, VariablesFor(start, end - start)), site)
            : Cannot(site);
}
