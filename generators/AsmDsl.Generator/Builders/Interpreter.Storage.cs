using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Variables, arrays, fields and properties.
internal sealed partial class Interpreter
{
    private readonly Dictionary<ISymbol, object?> statics = new(SymbolEqualityComparer.Default);

    /// <summary>Whether a type keeps its items as they were given, as a set would not.</summary>
    private static bool IsSequence(ITypeSymbol? type) => type is IArrayTypeSymbol { Rank: 1 }
        or INamedTypeSymbol
    {
        Name: "Span" or "ReadOnlySpan" or "IEnumerable" or "IReadOnlyCollection" or "IReadOnlyList" or "IList" or "List" or "ImmutableArray",
        Arity: 1,
        DeclaringSyntaxReferences: [],
    };

    private static ITypeSymbol ItemTypeOf(ITypeSymbol sequence) =>
        sequence is IArrayTypeSymbol array ? array.ElementType : ((INamedTypeSymbol)sequence).TypeArguments[0];

    /// <summary>Whether an initializer reads a member of its own type that may not have been given its value yet.</summary>
    private static bool IsReadTooEarly(IMemberReferenceOperation member) =>
        Ancestors(member).Last() is ISymbolInitializerOperation { Syntax: var initializer, SemanticModel: { } model }
        && SymbolEqualityComparer.Default.Equals(model.GetEnclosingSymbol(initializer.Span.End - 1)?.ContainingType, member.Member.ContainingType)
        && member.Member.Locations.Any(declared => declared.SourceTree != initializer.SyntaxTree || declared.SourceSpan.Start > initializer.SpanStart);

    /// <summary>The variable that an expression names, which a declaration makes anew. Null if it is not one that is followed.</summary>
    private Variable? VariableOf(IOperation target)
    {
        switch (target)
        {
            case IDeclarationExpressionOperation declaration:
                return VariableOf(declaration.Expression);
            case IVariableDeclaratorOperation declarator:
                return variables[declarator.Symbol] = new Variable(null);
            case ILocalReferenceOperation { IsDeclaration: true } local:
                return variables[local.Local] = new Variable(null);
            case ILocalReferenceOperation or IParameterReferenceOperation:
                return variables.TryGetValue(SymbolOf(target)!, out var variable) ? variable : null;
            case IDiscardOperation:
                return new Variable(null);
            case IArrayElementReferenceOperation { Indices: [var index] } element:
                return ItemOf(element, Evaluate(element.ArrayReference), index);
            case IPropertyReferenceOperation { Instance: { } list, Arguments: [var index] } when IsSequence(list.Type):
                return ItemOf(target, Evaluate(list), index.Value);
            default:
                Opaque(target);
                return null;
        }
    }

    private Variable? ItemOf(IOperation element, object? collection, IOperation index)
    {
        if ((collection, Primitives.AsInteger(Evaluate(index))) is not (Sequence { IsLost: false, Items: var items }, { } at))
        {
            Escape(collection);
            Cannot(element);
        }
        else if (at < 0 || at >= items.Length)
        {
            Throws(element, FormattableString.Invariant($"the index is {at}, and there are {items.Length} items"));
        }
        else
        {
            return items[(int)at];
        }

        return null;
    }

    private object? Assign(IAssignmentOperation assignment) => assignment is IDeconstructionAssignmentOperation
        ? Assign(assignment.Target, Evaluate(assignment.Value))
        : Update(assignment.Target, givesOld: false, _ => Evaluate(assignment.Value));

    private object? Assign(IOperation target, object? value)
    {
        if (((target as IDeclarationExpressionOperation)?.Expression ?? target) is not ITupleOperation tuple)
        {
            return Update(target, givesOld: false, _ => Known(Coerce(value, (target as IVariableDeclaratorOperation)?.Symbol.Type ?? target.Type), target));
        }

        for (var i = 0; i < tuple.Elements.Length; i++)
        {
            Assign(tuple.Elements[i], value is object?[] items ? items[i] : Escaped(value));
        }

        return value;
    }

    private object? Update(IOperation target, bool givesOld, Func<object?, object?> change)
    {
        var variable = VariableOf(target);
        var old = variable is null ? Unknown.Value : variable.Value;
        var value = change(old);
        if (variable is { IsLost: false })
        {
            variable.Value = value;
        }
        else
        {
            Escape(value);
        }

        return givesOld ? old : value;
    }

    private object Create(IArrayCreationOperation array, IOperation size)
    {
        if (array.Initializer is { } initializer)
        {
            return new Sequence(initializer.ElementValues.Select(Evaluate));
        }

        var blank = DefaultOf(ItemTypeOf(array.Type!));
        return Repeat(array, Evaluate(size), _ => blank);
    }

    private object Repeat(IOperation operation, object? count, Func<int, object?> item)
    {
        if (Primitives.AsInteger(count) is not { } length || length < 0 || length > mostSteps - steps)
        {
            return Unknown.Value;
        }

        Step(operation, (int)length);
        return new Sequence(Enumerable.Range(0, (int)length).Select(item));
    }

    private object Create(ICollectionExpressionOperation collection)
    {
        var (items, isKnown) = (new List<object?>(), true);
        foreach (var element in collection.Elements)
        {
            var value = Evaluate(element is ISpreadOperation spread ? spread.Operand : element);
            var added = element is not ISpreadOperation ? [value]
                : value is Sequence { IsLost: false } sequence ? Array.ConvertAll(sequence.Items, item => item.Value)
                : (value as string)?.Cast<object?>().ToArray();
            Step(element, added?.Length ?? 0);
            isKnown &= added is not null && !IsOutOfSteps;
            items.AddRange(added?.Select(item => Known(Coerce(item, ItemTypeOf(collection.Type!)), element)) ?? []);
        }

        return isKnown ? new Sequence(items) : Escaped([.. items]);
    }

    private object? Read(IFieldReferenceOperation member)
    {
        if (member is { Field.CorrespondingTupleField: { } element, Instance: { Type: INamedTypeSymbol type } tuple })
        {
            var index = type.TupleElements.ToList().FindIndex(candidate => candidate.CorrespondingTupleField?.Name == element.Name);
            return Evaluate(tuple) is object?[] items && index >= 0 ? items[index] : Unknown.Value;
        }

        return member.Field is { Name: nameof(string.Empty), ContainingType.SpecialType: SpecialType.System_String } ? string.Empty : ReadStatic(member);
    }

    private object? Read(IPropertyReferenceOperation member) => member switch
    {
        { Instance: { } list, Arguments: [_] } when IsSequence(list.Type) => VariableOf(member) is { } item ? item.Value : Unknown.Value,
        { Instance: { } list, Property.Name: "Length" or "Count" } when IsSequence(list.Type) => Evaluate(list) switch
        {
            Sequence { IsLost: false } sequence => sequence.Items.Length,
            var other => (other as string)?.Length ?? (object)Unknown.Value,
        },
        { Property: { IsStatic: true, GetMethod: { } getter } } when bodies.Of(getter) is { } body => Call(member, new Closure(getter, body, NoVariables()), []),
        { Property.GetMethod: { DeclaringSyntaxReferences: [] } getter } =>
            Run(getter, member.Instance is null ? null : Evaluate(member.Instance), [.. member.Arguments.Select(argument => Evaluate(argument.Value))]),
        _ => ReadStatic(member),
    };

    private object? ReadStatic(IMemberReferenceOperation member)
    {
        if (IsReadTooEarly(member))
        {
            return Cannot(member);
        }

        if (statics.TryGetValue(member.Member, out var value))
        {
            return value;
        }

        if (bodies.InitializerOf(member.Member) is not { } initializer)
        {
            return Opaque(member);
        }

        // Unknown at first, in case it is defined in terms of itself.
        statics[member.Member] = Unknown.Value;
        value = Evaluate(initializer);
        if (!isStrict)
        {
            // Any other method may have added to a builder, or changed an array.
            Escape(value);
        }

        return statics[member.Member] = value;
    }
}
