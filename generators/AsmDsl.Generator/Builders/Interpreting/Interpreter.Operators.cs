using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Unary and binary operators.
internal sealed partial class Interpreter
{
    /// <summary>Whether an operator is a method to call. Those of BigInteger and string are worked out like the built-in ones.</summary>
    private static bool IsCalled(IMethodSymbol? method) =>
        method is not null && !Primitives.IsBigInteger(method.ContainingType)
            && method.ContainingType.SpecialType != SpecialType.System_String;

    private static object? ApplyToNull(BinaryOperatorKind kind, object? first, object? second) => kind switch
    {
        BinaryOperatorKind.Equals => first == second,
        BinaryOperatorKind.NotEquals => first != second,
        BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual => false,
        BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual => false,
        BinaryOperatorKind.And when first is false || second is false => false,
        BinaryOperatorKind.Or when first is true || second is true => true,
        _ => null,
    };

    /// <summary>Whether two boxes, or two equal strings, are the same object is up to the runtime.</summary>
    private static bool? CompareReferences(BinaryOperatorKind kind, object first, object second)
    {
        var hasIdentity = first is UserObject { Type.IsReferenceType: true } or Array { Length: > 0 } or AsmValue or TrackedBuilder;
        return hasIdentity && second is not Unknown ? (first == second) == (kind == BinaryOperatorKind.Equals) : null;
    }

    private object? Apply(Operator op, object? first)
    {
        var second = Evaluate(op.Right);
        var hasNull = first is null || second is null;
        if (op.IsLifted && hasNull)
        {
            return first is Unknown || second is Unknown ? Unknown.Value : ApplyToNull(op.Kind, first, second);
        }

        if (IsCalled(op.Method))
        {
            return op.Method!.IsStatic ? Invoke(op.Site, op.Method, null, VariablesFor(first, second)) : Escaped(first, second);
        }

        if (op is { Kind: BinaryOperatorKind.Add, Site.Type.SpecialType: SpecialType.System_String })
        {
            var head = Primitives.Format(first, Resolve(TypeBeforeBoxing(op.Left)));
            return JoinText(string.Empty, [head, Primitives.Format(second, Resolve(TypeBeforeBoxing(op.Right)))]);
        }

        var comparesReferences = op is { Kind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals, Left.Type.IsReferenceType: true }
            && op.Left.Type.SpecialType != SpecialType.System_String;
        var result = comparesReferences && !hasNull
            ? CompareReferences(op.Kind, first!, second!) ?? (object)Unknown.Value
            : Primitives.Apply(op.Kind, first, second, op.Site.Type, op.IsChecked);
        return result is Unknown ? Escaped(first, second) : result;
    }

    private object? Apply(ICompoundAssignmentOperation change, object? old)
    {
        var op = Operator.Of(change);
        if (!IsCalled(op.Method) || !op.Method!.IsStatic)
        {
            return Apply(op, old);
        }

        var first = Known(Coerce(old, change.Target.Type, op.Method.Parameters[0].Type), change);
        return Coerce(Apply(op, first), op.Method.ReturnType, change.Target.Type);
    }

    private object? Apply(IIncrementOrDecrementOperation change, object? old)
    {
        if (old is null && change.IsLifted)
        {
            return null;
        }

        if (IsCalled(change.OperatorMethod))
        {
            return change.OperatorMethod!.IsStatic ? Invoke(change, change.OperatorMethod, null, VariablesFor(old)) : Escaped(old);
        }

        var amount = change.Kind == OperationKind.Increment ? 1 : -1;
        return Primitives.Apply(BinaryOperatorKind.Add, old, amount, change.Type, change.IsChecked);
    }

    private object? Apply(IUnaryOperation unary, object? value) => (unary.OperatorKind, value) switch
    {
        (_, null) when unary.IsLifted => null,
        (UnaryOperatorKind.Hat, _) => isStrict ? CreateIndex(unary, value, fromEnd: true) : Unknown.Value,
        _ when IsCalled(unary.OperatorMethod) => Invoke(unary, unary.OperatorMethod!, null, VariablesFor(value)),
        (UnaryOperatorKind.Not, bool holds) => !holds,
        (UnaryOperatorKind.Plus, _) => value,
        (UnaryOperatorKind.Minus, double real) => -real,
        (UnaryOperatorKind.Minus, float real) => -real,
        (UnaryOperatorKind.Minus, _) => Primitives.Apply(BinaryOperatorKind.Multiply, value, -1, unary.Type, unary.IsChecked),
        (UnaryOperatorKind.BitwiseNegation, _) => Primitives.Apply(BinaryOperatorKind.ExclusiveOr, value, -1, unary.Type, isChecked: false),
        _ => Unknown.Value,
    };

    // Each pair is compared by its own ==, which is known here only for numbers, strings and registers.
    private bool? CompareTuples(ITupleBinaryOperation comparison)
    {
        var left = Evaluate(comparison.LeftOperand);
        var right = Evaluate(comparison.RightOperand);
        var areEqual = AreEqual(left, right, comparison.LeftOperand.Type);
        return comparison.OperatorKind == BinaryOperatorKind.Equals ? areEqual : !areEqual;

        bool? AreEqual(object? first, object? second, ITypeSymbol? type) => (first, second, Resolve(type)) switch
        {
            (TupleValue a, TupleValue b, INamedTypeSymbol { IsTupleType: true } tuple) =>
                a.Items.Select((item, i) => AreEqual(item, b.Items[i], tuple.TupleElements[i].Type)).Aggregate((all, next) => all & next),
            (_, _, { SpecialType: SpecialType.System_Object }) => null,
            (Building.IRegisterName, _, _) => first.Equals(second),
            _ when Primitives.IsScalar(first) && Primitives.IsScalar(second) =>
                Primitives.Apply(BinaryOperatorKind.Equals, first, second, null, isChecked: false) as bool?,
            _ => null,
        };
    }

    /// <summary>A binary operator where it is used, by itself or in a compound assignment.</summary>
    private sealed record Operator(
        IOperation Site, BinaryOperatorKind Kind, IMethodSymbol? Method, IOperation Left, IOperation Right, bool IsChecked, bool IsLifted)
    {
        public static Operator Of(IBinaryOperation use) =>
            new(use, use.OperatorKind, use.OperatorMethod, use.LeftOperand, use.RightOperand, use.IsChecked, use.IsLifted);

        public static Operator Of(ICompoundAssignmentOperation use) =>
            new(use, use.OperatorKind, use.OperatorMethod, use.Target, use.Value, use.IsChecked, use.IsLifted);
    }
}
