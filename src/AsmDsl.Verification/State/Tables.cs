using System.Linq.Expressions;
using System.Reflection;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification.State;

/// <summary>
/// Finds the collections of plain values that an expression only reads. They may be large, and need no copy for each input.
/// </summary>
internal static class Tables
{
    private static readonly Type[] Collections = [typeof(List<>), typeof(Dictionary<,>), typeof(HashSet<>)];

    /// <summary>Sorts the value of each constant in an expression into one of two lists.</summary>
    public static void Separate(Expression expression, List<object?> others, List<object> tables)
    {
        var parts = Expressions.Parts(expression);
        var targets = Expressions.Targets(expression);

        // A node can stand in several places, so each place is counted.
        var lookUps = parts.Where(part => !targets.Contains(part)).Select(ReadBy).OfType<ConstantExpression>().ToList();
        foreach (var constant in parts.OfType<ConstantExpression>())
        {
            if (IsPlain(constant.Value) && lookUps.Remove(constant))
            {
                tables.Add(constant.Value!);
            }
            else
            {
                others.Add(constant.Value);
            }
        }
    }

    /// <summary>The operand that a node reads without changing it or handing it on, if it has one.</summary>
    public static Expression? ReadBy(Expression node) => node switch
    {
        BinaryExpression { NodeType: ExpressionType.ArrayIndex } index => index.Left,
        UnaryExpression { NodeType: ExpressionType.ArrayLength } length => length.Operand,
        MemberExpression { Member: PropertyInfo { Name: "Count" or "Length" } } count => count.Expression,
        MethodCallExpression { Method.Name: "Get" or "get_Item" or "Contains" or "ContainsKey" or "IndexOf", Object: { } table } => table,
        MethodCallExpression { Arguments: [var source, ..] } call when call.Method.DeclaringType == typeof(Enumerable) =>
            ObjectKinds.IsShared(call.Type) ? source : null,
        _ => node.Type.Name == typeof(ReadOnlySpan<>).Name ? Expressions.ArrayBehind(node) : null,
    };

    private static bool IsPlain(object? value)
    {
        if (value?.GetType() is not { } type)
        {
            return false;
        }

        if (type.IsArray)
        {
            return ObjectKinds.IsShared(type.GetElementType()!);
        }

        if (!type.IsGenericType || !Collections.Contains(type.GetGenericTypeDefinition()))
        {
            return false;
        }

        var comparer = type.GetProperty(nameof(HashSet<>.Comparer))?.GetValue(value);
        var hasPlainComparer = comparer is null or StringComparer || comparer.GetType().Name.Contains("Generic", StringComparison.Ordinal);
        var isUsersComparer = comparer is not null && TrustedCode.IsUsers(comparer.GetType());
        return Array.TrueForAll(type.GenericTypeArguments, ObjectKinds.IsShared) && hasPlainComparer && !isUsersComparer;
    }
}
