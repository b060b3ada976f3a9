using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Variables, fields and properties, and assigning to them.
internal sealed partial class Interpreter
{
    /// <summary>Stores a value that has some type, converting it or taking it apart as the place needs.</summary>
    private delegate void Target(object? value, ITypeSymbol? type);

    private static int TupleIndexOf(IFieldSymbol field) => field.ContainingType.TupleElements.ToList()
        .FindIndex(each => each.CorrespondingTupleField?.Name == field.CorrespondingTupleField?.Name);

    /// <summary>The variable that an expression names, which a declaration makes anew. Null if it is not one that is followed.</summary>
    private Variable? VariableOf(IOperation target)
    {
        switch (target)
        {
            case IDeclarationExpressionOperation declaration:
                return VariableOf(declaration.Expression);
            case IVariableDeclaratorOperation declarator:
                return frame.Variables[declarator.Symbol] = new Variable(null);
            case ILocalReferenceOperation { IsDeclaration: true } local:
                return frame.Variables[local.Local] = new Variable(null);
            case ILocalReferenceOperation or IParameterReferenceOperation:
                return NamedVariable(target);
            case IDiscardOperation:
                return new Variable(null);
            case IArrayElementReferenceOperation element:
                return ElementOf(element);
            case IPropertyReferenceOperation { Instance: { } list, Arguments: [var index] } when IsHeldAsArray(list.Type):
                return ElementOf(target, Evaluate(list), Evaluate(index.Value));
            case IImplicitIndexerReferenceOperation element when isStrict:
                return ElementOf(element);
            case IInstanceReferenceOperation self when isStrict:
                var variable = self.ReferenceKind == InstanceReferenceKind.ImplicitReceiver ? initializing : frame.This;
                return variable ?? new Variable(Cannot(target));
            case IMemberReferenceOperation { Instance: { } instance } member when isStrict:
                return MemberOf(member, instance);
            default:
                Opaque(target);
                return null;
        }
    }

    private bool IsHeldAsArray(ITypeSymbol? type) => isStrict ? RealTypes.IsSpan(type) : IsSequence(type);

    private Variable? NamedVariable(IOperation reference)
    {
        var symbol = SymbolOf(reference)!;
        if (frame.Variables.TryGetValue(symbol, out var variable))
        {
            return variable;
        }

        if (symbol is IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } captured
            && frame.This is { } self)
        {
            return FieldOf(reference, self, UserObject.CapturedName(captured));
        }

        Cannot(reference);
        return null;
    }

    /// <summary>What a member is used on. For a struct in a writable place it is that place, so that the member can change it.</summary>
    private Variable ReceiverVariable(IOperation instance)
    {
        var type = isStrict ? Resolve(instance.Type) : null;
        var isMutableStruct = type is { IsValueType: true } && (type.IsTupleType || IsUserType(type));
        return isMutableStruct && IsWritable(instance) ? VariableOf(instance)! : new Variable(Evaluate(instance));
    }

    /// <summary>
    /// Whether an expression names a place that may be changed. From any other, C# copies a struct before it calls a method.
    /// </summary>
    private bool IsWritable(IOperation place) => place switch
    {
        // Even the variable of a foreach, which cannot be assigned, is changed in place by its own methods.
        ILocalReferenceOperation local => !local.Local.IsConst,
        IParameterReferenceOperation parameter => parameter.Parameter.RefKind is RefKind.None or RefKind.Ref or RefKind.Out,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
            frame.Method?.IsReadOnly != true || IsInitializing,
        IInstanceReferenceOperation or IArrayElementReferenceOperation => true,
        IPropertyReferenceOperation property => property.Property.ReturnsByRef,
        IImplicitIndexerReferenceOperation element => element.IndexerSymbol is IPropertySymbol { ReturnsByRef: true },
        IFieldReferenceOperation { Instance: { } owner } member =>
            (!member.Field.IsReadOnly || (owner is IInstanceReferenceOperation && IsInitializing))
                && (owner.Type!.IsReferenceType || IsWritable(owner)),
        _ => false,
    };

    private bool IsInitializing => frame.Method is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true };

    private Variable MemberOf(IMemberReferenceOperation reference, IOperation instance)
    {
        var receiver = ReceiverVariable(instance);
        var indices = reference is IPropertyReferenceOperation property
            ? EvaluateArguments(property.Arguments, property.Property.Parameters.Length)
            : [];
        return indices is null ? new Variable(Cannot(reference)) : MemberOf(reference, reference.Member, receiver, indices);
    }

    /// <summary>A field, property or indexer of some value.</summary>
    private Variable MemberOf(IOperation site, ISymbol? member, Variable receiver, Variable[] indices)
    {
        switch (member)
        {
            case IFieldSymbol { CorrespondingTupleField: not null } element when receiver.Value is TupleValue:
                var index = TupleIndexOf(element);
                return new ComputedVariable(
                    () => ((TupleValue)receiver.Value!).Items[index],
                    value => receiver.Value = ((TupleValue)receiver.Value!).With(index, value));
            case IFieldSymbol field:
                return FieldOf(site, receiver, StorageName(field));
            case IPropertySymbol { IsIndexer: true } when RealTypes.IsSpan(member.ContainingType):
                return ElementOf(site, receiver.Value, indices[0].Value) ?? new Variable(Unknown.Value);
            case IPropertySymbol { Name: "Length" or "Count" } when !isStrict && receiver.Value is Array array:
                return new Variable(IsLost(array) ? Unknown.Value : array.Length);
            case IPropertySymbol property:
                return new ComputedVariable(
                    () => Known(ReadProperty(site, property, receiver, indices), site),
                    value => WriteProperty(site, property, receiver, indices, value));
            default:
                return new Variable(Cannot(site));
        }
    }

    private Variable FieldOf(IOperation site, Variable owner, string name)
    {
        if (owner.Value is not UserObject target || !target.Fields.ContainsKey(name))
        {
            Escape(owner.Value);
            return new Variable(owner.Value is null ? Throws(site, "it is used on null") : Cannot(site));
        }

        return new ComputedVariable(() => Known(((UserObject)owner.Value!).Fields[name], site), value => WriteField(owner, name, value));
    }

    private object? ReadProperty(IOperation site, IPropertySymbol property, Variable receiver, Variable[] indices)
    {
        if (IsAutomatic(property, property.GetMethod, receiver))
        {
            return FieldOf(site, receiver, property.Name).Value;
        }

        return property.GetMethod is { } getter
            ? Invoke(site, getter, receiver, [.. indices.Select(index => new Variable(index.Value))])
            : Unknown.Value;
    }

    private void WriteProperty(IOperation site, IPropertySymbol property, Variable receiver, Variable[] indices, object? value)
    {
        if (IsAutomatic(property, property.SetMethod, receiver))
        {
            WriteField(receiver, property.Name, value);
        }
        else if (property.SetMethod is { } setter)
        {
            Invoke(site, setter, receiver, [.. indices, new Variable(value)]);
        }
        else
        {
            Cannot(site);
        }
    }

    /// <summary>Whether using an accessor is just using the property's backing field.</summary>
    private bool IsAutomatic(IPropertySymbol property, IMethodSymbol? accessor, Variable receiver)
    {
        var hasBackingField = receiver.Value is UserObject target && target.IsOf(property.ContainingType)
            && target.Fields.ContainsKey(property.Name);
        return hasBackingField && (accessor is null || (!accessor.IsIterator && bodies.Of(accessor) is null));
    }

    private object? Read(IMemberReferenceOperation reference) => reference switch
    {
        IPropertyReferenceOperation { Instance: { } list, Arguments: [_] } when IsHeldAsArray(list.Type) => ValueOf(reference),
        { Instance: { } instance } => MemberOf(reference, instance).Value,
        _ => ReadStatic(reference),
    };

    private object? ValueOf(IOperation place) => VariableOf(place) is { } variable ? variable.Value : Unknown.Value;

    private object? Store(Variable? variable, object? value)
    {
        if (variable is { IsLost: false })
        {
            variable.Value = value;
        }
        else
        {
            Escape(value);
        }

        return value;
    }

    private object? Update(IOperation target, Func<object?, object?> change, bool givesOld = false)
    {
        var variable = VariableOf(target);
        var old = variable is null ? Unknown.Value : variable.Value;
        var value = Store(variable, Known(change(old), target.Parent ?? target));
        return givesOld ? old : value;
    }

    private object? AssignIfNull(ICoalesceAssignmentOperation assignment)
    {
        var variable = VariableOf(assignment.Target)!;
        return variable.Value ?? Store(variable, Evaluate(assignment.Value));
    }

    // C# finds all the places first, then works out the value, and only then stores.
    private Unknown? Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        var target = TargetOf(assignment.Target);
        var value = Evaluate(assignment.Value);
        target(value, assignment.Value.Type);

        // The expression's own value would be the converted parts.
        return assignment.Parent is IExpressionStatementOperation ? null : Escaped(value);
    }

    private Target TargetOf(IOperation place)
    {
        if (((place as IDeclarationExpressionOperation)?.Expression ?? place) is not ITupleOperation tuple)
        {
            var variable = VariableOf(place);
            var placeType = (place as IVariableDeclaratorOperation)?.Symbol.Type ?? place.Type;
            return (value, type) => Store(variable, Known(Coerce(value, type, placeType), place));
        }

        var targets = tuple.Elements.Select(TargetOf).ToArray();
        return (value, type) =>
        {
            var parts = Deconstruct(place, value, type, targets.Length);
            for (var i = 0; i < targets.Length; i++)
            {
                targets[i](parts is null ? Escaped(value) : parts[i].Value, parts?[i].Type);
            }
        };
    }
}
