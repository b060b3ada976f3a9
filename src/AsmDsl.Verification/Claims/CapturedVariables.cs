using System.Linq.Expressions;
using System.Reflection;
using AsmDsl.Verification.State;

namespace AsmDsl.Verification.Claims;

/// <summary>
/// Replaces each captured variable and field that nothing in a claim could assign with its value. An object keeps its identity, and what
/// is inside it is not looked at, so this changes nothing of what the claim means.
/// </summary>
/// <param name="code">All the code of the claim and its precondition.</param>
internal sealed class CapturedVariables(CodeScanner code) : ExpressionVisitor
{
    protected override Expression VisitMember(MemberExpression node)
    {
        var access = (MemberExpression)base.VisitMember(node);
        var field = access.Member as FieldInfo ?? FieldBehind(((PropertyInfo)access.Member).GetMethod);
        return ValueOf(field, access.Expression, node.Type) ?? (Expression)access;
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        var call = (MethodCallExpression)base.VisitMethodCall(node);
        return ValueOf(call.Arguments.Count == 0 ? FieldBehind(call.Method) : null, call.Object, node.Type) ?? (Expression)call;
    }

    private static FieldInfo? FieldBehind(MethodInfo? getter)
    {
        var canBeOverridden = getter is { IsVirtual: true, IsFinal: false };
        var isUsers = getter is not null && TrustedCode.IsUsers(getter.DeclaringType!);
        return isUsers && !canBeOverridden ? MethodCode.FieldReturnedBy(getter!) : null;
    }

    private ConstantExpression? ValueOf(FieldInfo? field, Expression? owner, Type type)
    {
        if (field is null || owner is not (null or ConstantExpression { Value: not null }))
        {
            return null;
        }

        // Only the user's own fields are known to the scanner. A struct that is a constant has no other name to be changed through.
        var isKnown = TrustedCode.IsUsers(field.DeclaringType!) ? !code.Writes(field) : field.IsInitOnly && field.IsStatic;
        var isFixed = isKnown || owner is { Type.IsValueType: true };
        return isFixed ? Expression.Constant(field.GetValue((owner as ConstantExpression)?.Value), type) : null;
    }
}
