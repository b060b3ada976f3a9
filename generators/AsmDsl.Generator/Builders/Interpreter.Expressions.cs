using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Values and operators.
internal sealed partial class Interpreter
{
    private static object? DefaultOf(ITypeSymbol? type) => type switch
    {
        { IsReferenceType: true } or { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } => null,
        { SpecialType: SpecialType.System_Boolean } => false,
        not null when Library.Owns(type) && Library.TypeOf(type) is { } own => Activator.CreateInstance(own),
        _ => Primitives.Convert(0, type, isChecked: false),
    };

    private static ITypeSymbol? TypeBeforeBoxing(IOperation operation) =>
        operation is IConversionOperation { Type.SpecialType: SpecialType.System_Object } boxing ? boxing.Operand.Type : operation.Type;

    private object? Evaluate(IOperation operation)
    {
        Step(operation);
        try
        {
            return operation.ConstantValue is { HasValue: true } constant ? constant.Value : Known(Compute(operation), operation);
        }
        catch (Exception failure) when (failure is ArithmeticException or FormatException or TargetInvocationException)
        {
            return Throws(operation, (failure.InnerException ?? failure).Message);
        }
    }

    private object? Compute(IOperation operation) => operation switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation => variables.TryGetValue(SymbolOf(operation)!, out var variable) ? variable.Value : Unknown.Value,
        IInvocationOperation invocation => Chain(invocation),
        IConversionOperation conversion => Convert(conversion),
        IPropertyReferenceOperation property => Read(property),
        IFieldReferenceOperation member => Read(member),
        IDefaultValueOperation => DefaultOf(operation.Type),
        IObjectCreationOperation { Initializer: null, Constructor: { } constructor } creation => Create(creation, constructor),
        IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr } logic =>
            Evaluate(logic.LeftOperand) is not bool left ? Perhaps(logic, logic.RightOperand)
            : left == (logic.OperatorKind == BinaryOperatorKind.ConditionalOr) ? left
            : Evaluate(logic.RightOperand),
        IBinaryOperation binary =>
            Apply(binary, binary.OperatorKind, binary.OperatorMethod, binary.IsChecked, binary.LeftOperand, Evaluate(binary.LeftOperand), binary.RightOperand),
        IUnaryOperation unary => Apply(unary, Evaluate(unary.Operand)),
        IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } choice =>
            Evaluate(choice.Condition) is bool holds ? Evaluate(holds ? choice.WhenTrue : otherwise) : Perhaps(choice, choice.WhenTrue, otherwise),
        ICoalesceOperation choice => Evaluate(choice.Value) switch
        {
            null => Evaluate(choice.WhenNull),
            Unknown => Perhaps(choice, choice.WhenNull),
            var value => Coerce(value, choice.Type),
        },
        ISwitchExpressionOperation choice => Switch(choice),
        IIsPatternOperation test => Matches(Evaluate(test.Value), test.Pattern) ?? (object)Perhaps(test),
        IInterpolatedStringOperation text => Interpolate(text),
        ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation => Assign((IAssignmentOperation)operation),
        ICompoundAssignmentOperation change =>
            Update(change.Target, false, old => Apply(change, change.OperatorKind, change.OperatorMethod, change.IsChecked, change.Target, old, change.Value)),
        IIncrementOrDecrementOperation change => Update(change.Target, change.IsPostfix, old =>
            Primitives.Apply(BinaryOperatorKind.Add, old, change.Kind == OperationKind.Increment ? 1 : -1, change.Type, change.IsChecked)),
        ITupleOperation tuple => tuple.Elements.Select(Evaluate).ToArray(),
        IArrayElementReferenceOperation => VariableOf(operation) is { } element ? element.Value : Unknown.Value,
        IArrayCreationOperation { DimensionSizes: [var size] } array => Create(array, size),
        ICollectionExpressionOperation collection when IsSequence(collection.Type) => Create(collection),
        IUtf8StringOperation text => new Sequence(Encoding.UTF8.GetBytes(text.Value).Cast<object>()),
        IDelegateCreationOperation creation when Close(creation.Target) is { } closure => closure,
        IThrowOperation thrown when isStrict => Throws(thrown, ReasonOf(thrown)),
        IObjectCreationOperation or IAnonymousObjectCreationOperation or IObjectOrCollectionInitializerOperation or IArgumentOperation or IAwaitOperation =>
            Opaque(operation),
        IAnonymousFunctionOperation => Perhaps(operation),
        _ => Perhaps(operation, [.. operation.ChildOperations]),
    };

    private Unknown Perhaps(IOperation region, params IOperation?[] parts)
    {
        Doubt(region, parts);
        return Unknown.Value;
    }

    private string ReasonOf(IThrowOperation thrown) =>
        thrown.Descendants().OfType<IObjectCreationOperation>().FirstOrDefault()?.Arguments.FirstOrDefault(argument =>
            argument.Parameter?.Name == "message") is { } message
        && Evaluate(message.Value) is string reason ? reason : "this statement is reached";

    private object? Convert(IConversionOperation conversion)
    {
        var value = Evaluate(conversion.Operand);
        if (conversion.OperatorMethod is { } method && !Library.Owns(method) && !Primitives.IsBigInteger(method.ContainingType) && !IsSequence(method.ReturnType))
        {
            return Escaped(value);
        }

        // Once boxed, an enum could not be told from its number.
        var losesType =
            conversion is { Operand.Type.TypeKind: TypeKind.Enum, Type.IsReferenceType: true, Parent: not (IBinaryOperation or ICompoundAssignmentOperation) };
        return losesType || conversion.IsTryCast ? Escaped(value) : Coerce(value, conversion.Type, conversion.IsChecked || value is System.Numerics.BigInteger);
    }

    private Unknown Escaped(params object?[] values)
    {
        Escape(values);
        return Unknown.Value;
    }

    private object? Coerce(object? value, ITypeSymbol? type, bool isChecked = false) => (value, type) switch
    {
        (null or Unknown or TrackedBuilder or Closure or bool, _) or (_, null or { SpecialType: SpecialType.System_Object } or ITypeParameterSymbol) => value,
        (object?[] items, INamedTypeSymbol { IsTupleType: true } tuple) => items.Select((item, i) => Coerce(item, tuple.TupleElements[i].Type)).ToArray(),
        _ when Library.Owns(type) => Library.TypeOf(type!) is { } own ? Library.Convert(value, own) : Unknown.Value,
        _ when Primitives.IsNumber(value) => Primitives.Convert(value, type, isChecked),
        (Sequence, _) => IsSequence(type) || type!.SpecialType == SpecialType.System_Collections_IEnumerable ? value : Escaped(value),
        _ => value,
    };

    private object? Apply(IOperation operation, BinaryOperatorKind kind, IMethodSymbol? method, bool isChecked, IOperation left, object? first, IOperation right)
    {
        var second = Evaluate(right);
        if (method is not null && !Primitives.IsBigInteger(method.ContainingType) && method.ContainingType.SpecialType != SpecialType.System_String)
        {
            return Run(method, null, [first, second]);
        }

        if (kind != BinaryOperatorKind.Add || operation.Type?.SpecialType != SpecialType.System_String)
        {
            return Primitives.Apply(kind, first, second, operation.Type, isChecked) is not Unknown and var result ? result : Escaped(first, second);
        }

        return (Primitives.Format(first, TypeBeforeBoxing(left)), Primitives.Format(second, TypeBeforeBoxing(right))) is ({ } head, { } tail)
            && head.Length + tail.Length <= Primitives.LargestSize ? head + tail : Unknown.Value;
    }

    private object? Apply(IUnaryOperation unary, object? value) => (unary.OperatorKind, value) switch
    {
        _ when unary.OperatorMethod is { } method && !Primitives.IsBigInteger(method.ContainingType) => Run(method, null, [value]),
        (UnaryOperatorKind.Not, bool holds) => !holds,
        (UnaryOperatorKind.Plus, _) => value,
        (UnaryOperatorKind.Minus, _) => Primitives.Apply(BinaryOperatorKind.Multiply, value, -1, unary.Type, unary.IsChecked),
        (UnaryOperatorKind.BitwiseNegation, _) => Primitives.Apply(BinaryOperatorKind.ExclusiveOr, value, -1, unary.Type, isChecked: false),
        _ => Unknown.Value,
    };

    private object Interpolate(IInterpolatedStringOperation text)
    {
        var parts = text.Parts.Select(part => part switch
        {
            IInterpolatedStringTextOperation literal => Evaluate(literal.Text) as string,
            IInterpolationOperation hole => Pad(
                Primitives.Format(Evaluate(hole.Expression), TypeBeforeBoxing(hole.Expression), hole.FormatString?.ConstantValue.Value as string),
                hole.Alignment?.ConstantValue.Value as int? ?? 0),
            _ => Perhaps(part, [.. part.ChildOperations]) as object as string,
        }).ToList();
        return parts.Contains(null) || parts.Sum(part => part!.Length) > Primitives.LargestSize ? Unknown.Value : string.Concat(parts);

        static string? Pad(string? part, int width) =>
            Math.Abs((long)width) > Primitives.LargestSize ? null : width < 0 ? part?.PadRight(-width) : part?.PadLeft(width);
    }
}
