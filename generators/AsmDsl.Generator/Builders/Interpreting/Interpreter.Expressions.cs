using System.Reflection;
using AsmDsl.Generator.Describing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Decides what kind of expression is in hand, and deals with conditions and conversions.
internal sealed partial class Interpreter
{
    // What the nearest ?. has found not to be null.
    private object? accessed;

    private object? Evaluate(IOperation operation)
    {
        Step(operation);
        try
        {
            return operation.ConstantValue is { HasValue: true } constant ? constant.Value : Known(Compute(operation), operation);
        }
        catch (Exception failure)
            when (failure is ArithmeticException or FormatException or TargetInvocationException or NotModelledException)
        {
            var cause = failure.GetBaseException();
            return cause is NotModelledException ? Cannot(operation) : Throws(operation, cause.Message);
        }
    }

    private object? Compute(IOperation operation) => operation switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation =>
            NamedVariable(operation) is { } variable ? variable.Value : Unknown.Value,
        IInvocationOperation invocation => Chain(invocation),
        IConversionOperation conversion => Convert(conversion),
        IPropertyReferenceOperation or IFieldReferenceOperation => Read((IMemberReferenceOperation)operation),
        IArrayElementReferenceOperation => ValueOf(operation),
        IDefaultValueOperation => DefaultOf(operation.Type),

        IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr } logic =>
            ShortCircuit(logic),
        IBinaryOperation binary => Apply(Operator.Of(binary), Evaluate(binary.LeftOperand)),
        IUnaryOperation unary => Apply(unary, Evaluate(unary.Operand)),
        IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } choice => Evaluate(choice.Condition) is bool holds
            ? Evaluate(holds ? choice.WhenTrue : otherwise)
            : UncertainValue(choice, choice.WhenTrue, otherwise),
        ICoalesceOperation choice => Coalesce(choice),
        ISwitchExpressionOperation choice => Switch(choice),
        IIsPatternOperation test => Matches(Evaluate(test.Value), test.Pattern) ?? (object)UncertainValue(test),

        ISimpleAssignmentOperation { IsRef: false } assignment => Store(VariableOf(assignment.Target), Evaluate(assignment.Value)),
        IDeconstructionAssignmentOperation assignment => Deconstruct(assignment),
        ICompoundAssignmentOperation change => Update(change.Target, old => Apply(change, old)),
        IIncrementOrDecrementOperation change => Update(change.Target, old => Apply(change, old), givesOld: change.IsPostfix),

        IObjectCreationOperation creation => Create(creation),
        ITupleOperation tuple => new TupleValue(tuple.Elements.Select(Evaluate)),
        IArrayCreationOperation array when isStrict || array.DimensionSizes.Length == 1 => CreateArray(array),
        ICollectionExpressionOperation list when isStrict || IsSequence(list.Type) || IsOperandList(list.Type) => CreateCollection(list),
        IUtf8StringOperation text => CreateBytes(text),
        IInterpolatedStringOperation text => Interpolate(text),
        IDelegateCreationOperation creation when CreateFunction(creation.Target) is { } function => function,
        _ => isStrict ? ComputeStrictly(operation) : PassOverValue(operation),
    };

    /// <summary>The kinds of expression that only a strict interpreter follows.</summary>
    private object? ComputeStrictly(IOperation operation) => operation switch
    {
        IInstanceReferenceOperation or IImplicitIndexerReferenceOperation => ValueOf(operation),
        IConditionalAccessOperation access => AccessUnlessNull(access),
        IConditionalAccessInstanceOperation => accessed,
        ICoalesceAssignmentOperation assignment => AssignIfNull(assignment),
        ITupleBinaryOperation comparison => CompareTuples(comparison) ?? (object)Unknown.Value,
        IIsTypeOperation test => IsOfType(Evaluate(test.ValueOperand), test.ValueOperand.Type, test.TypeOperand) ?? (object)Unknown.Value,
        ITranslatedQueryOperation query => Evaluate(query.Operation),
        IRangeOperation range => CreateRange(range),
        IAnonymousObjectCreationOperation creation => CreateAnonymous(creation),
        IWithOperation with => With(with),
        IThrowOperation thrown => Throws(thrown, ReasonOf(thrown)),
        _ => Unknown.Value,
    };

    private Unknown PassOverValue(IOperation operation) => operation switch
    {
        IAnonymousObjectCreationOperation or IObjectOrCollectionInitializerOperation or IArgumentOperation or IAwaitOperation =>
            Opaque(operation),
        IAnonymousFunctionOperation => UncertainValue(operation),
        _ => UncertainValue(operation, [.. operation.ChildOperations]),
    };

    private object? ShortCircuit(IBinaryOperation logic)
    {
        if (Evaluate(logic.LeftOperand) is not bool left)
        {
            return UncertainValue(logic, logic.RightOperand);
        }

        var isSettled = left == (logic.OperatorKind == BinaryOperatorKind.ConditionalOr);
        return isSettled ? left : Evaluate(logic.RightOperand);
    }

    private object? Coalesce(ICoalesceOperation choice) => Evaluate(choice.Value) switch
    {
        null => Evaluate(choice.WhenNull),
        Unknown => UncertainValue(choice, choice.WhenNull),
        var value => Coerce(value, choice.Value.Type, choice.Type),
    };

    private object? AccessUnlessNull(IConditionalAccessOperation access)
    {
        if (Evaluate(access.Operation) is not { } value)
        {
            return null;
        }

        var outer = accessed;
        accessed = value;
        var result = Evaluate(access.WhenNotNull);
        accessed = outer;
        return result;
    }

    private string ReasonOf(IThrowOperation thrown)
    {
        var creation = thrown.Descendants().OfType<IObjectCreationOperation>().FirstOrDefault();
        var message = creation?.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == "message");
        return message is not null && Evaluate(message.Value) is string reason ? reason : "this statement is reached";
    }

    private object? Convert(IConversionOperation conversion)
    {
        var value = Evaluate(conversion.Operand);
        var from = Resolve(conversion.Operand.Type);
        var to = Resolve(conversion.Type);
        if (conversion.OperatorMethod is { } method && !IsBuiltInConversion(method))
        {
            return ConvertByOperator(conversion, method, value);
        }

        if (conversion.IsTryCast)
        {
            return IsOfType(value, from, Primitives.WithoutNullable(to)) switch
            {
                true => Coerce(value, from, to),
                false => null,
                null => Escaped(value),
            };
        }

        if (value is null)
        {
            var needsValue = to is { IsValueType: true, IsRefLikeType: false } && !Primitives.IsNullable(to);
            return needsValue ? Throws(conversion, "it has no value") : null;
        }

        var isDowncast = from is { IsReferenceType: true } && conversion is { OperatorMethod: null, Conversion.IsImplicit: false };
        if (isDowncast && !SurvivesCast(value, to))
        {
            return Escaped(value);
        }

        // These two look at the type before boxing for themselves.
        var keepsType = conversion.Parent is IBinaryOperation { Type.SpecialType: SpecialType.System_String }
            or ICompoundAssignmentOperation { Type.SpecialType: SpecialType.System_String }
            or IArgumentOperation { Parameter: { Name: "flag", ContainingType.SpecialType: SpecialType.System_Enum } };
        if (keepsType && Primitives.IsEnum(from) && to?.IsReferenceType == true)
        {
            return value;
        }

        return Coerce(value, from, to, conversion.IsChecked || value is System.Numerics.BigInteger);
    }

    private static bool IsBuiltInConversion(IMethodSymbol method) =>
        Library.Owns(method) || Primitives.IsBigInteger(method.ContainingType)
            || (RealTypes.IsDotNet(method.ContainingType) && IsSequence(method.ReturnType));

    private static bool SurvivesCast(object value, ITypeSymbol? type) => value switch
    {
        UserObject user => user.IsOf(Primitives.WithoutNullable(type)),
        TrackedBuilder or Function or TupleValue => true,
        DescribedRegister register => register.Type == Primitives.WithoutNullable(type)?.Name,
        DescribedOperand operand when DescribedLibrary.Of(type) is not null => operand.Type == type!.Name,
        _ => RealTypes.Of(type) is { } real && real != typeof(object) && real.IsInstanceOfType(value),
    };

    private object? ConvertByOperator(IConversionOperation conversion, IMethodSymbol method, object? value)
    {
        var isLifted = Primitives.IsNullable(conversion.Operand.Type) && !Primitives.IsNullable(method.Parameters[0].Type);
        if (!isStrict || (isLifted && value is null))
        {
            return Escaped(value);
        }

        var argument = Known(Coerce(value, conversion.Operand.Type, method.Parameters[0].Type), conversion);
        if (RealTypes.DotNetName(method.ContainingType) == nameof(Index))
        {
            return CreateIndex(conversion, argument, fromEnd: false);
        }

        return Coerce(Invoke(conversion, method, null, VariablesFor(argument)), method.ReturnType, conversion.Type, conversion.IsChecked);
    }

    /// <summary>Applies a conversion that needs no code of the user's. Any other gives an unknown value.</summary>
    private object? Coerce(object? value, ITypeSymbol? from, ITypeSymbol? to, bool isChecked = false)
    {
        var source = Primitives.WithoutNullable(Resolve(from));
        var target = Primitives.WithoutNullable(Resolve(to));
        if (value is null)
        {
            var needsOperator = IsUserType(target) && source is { SpecialType: not SpecialType.System_Object } && !AreSame(source, target);
            return needsOperator ? Unknown.Value : null;
        }

        if (value is Unknown || target is null or ITypeParameterSymbol || AreSame(source, target))
        {
            return value;
        }

        var isBox = target.SpecialType is SpecialType.System_Object or SpecialType.System_Enum or SpecialType.System_ValueType;
        if (isBox || target.TypeKind == TypeKind.Interface)
        {
            // Once boxed, an enum could not be told from its number.
            var losesType = Primitives.IsEnum(source);
            var leavesSequences = !isStrict && value is Array && !IsSequence(target) && target.SpecialType != SpecialType.System_Object;
            return losesType || leavesSequences ? Escaped(value) : value;
        }

        return value switch
        {
            UserObject user => user.IsOf(target) ? value : Unknown.Value,
            _ when IsUserType(target) => Escaped(value),
            TrackedBuilder or Function or bool => value,
            TupleValue tuple when target is INamedTypeSymbol { IsTupleType: true } named =>
                CoerceItems(tuple, source as INamedTypeSymbol, named),
            _ when Library.Owns(target) && !IsOperandList(target) => Library.Convert(value, target),
            _ when Primitives.IsNumber(value) => Primitives.Convert(value, target, isChecked),
            Array when !isStrict && !IsSequence(target) && !IsOperandList(target) => Escaped(value),
            _ => value,
        };
    }

    private object CoerceItems(TupleValue tuple, INamedTypeSymbol? from, INamedTypeSymbol to)
    {
        if (tuple.Items.Count != to.TupleElements.Length)
        {
            return Escaped(tuple);
        }

        var source = from is { IsTupleType: true } ? from : null;
        var items = tuple.Items.Select((item, i) => Coerce(item, source?.TupleElements[i].Type, to.TupleElements[i].Type));
        var converted = new TupleValue(items);
        return isStrict && converted.Items.Any(item => item is Unknown) ? Unknown.Value : converted;
    }
}
