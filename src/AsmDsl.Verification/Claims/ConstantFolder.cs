using System.Collections;
using System.Linq.Expressions;
using System.Numerics;
using AsmDsl.Verification.State;

namespace AsmDsl.Verification.Claims;

/// <summary>Evaluates, once, those parts of a claim or precondition that are certain to give the same for every input.</summary>
/// <remarks>
/// Such a part uses no parameter, reads nothing that an earlier part could have changed, and changes nothing itself. The last is found
/// by trying it on a copy. An object that it makes becomes a constant, so that each input gets a copy of it, as of anything captured.
/// </remarks>
internal sealed class ConstantFolder : ExpressionVisitor
{
    private readonly HashSet<Expression> targets;

    // What C# has evaluated by the time that it comes to the node in hand, as it is after folding.
    private readonly List<Expression> earlier = [];

    // The body of a lambda may run at any later time, and many times.
    private bool isInLambda;

    private ConstantFolder(Expression condition) => targets = Expressions.Targets(condition);

    public static Expression Fold(Expression condition) => new ConstantFolder(condition).Visit(condition)!;

    /// <summary>Whether a part is one that can be run by itself, and whose machines' steps are not the claim's.</summary>
    public static bool StandsAlone(Expression node)
    {
        var cannotBeBoxed = node.Type.IsByRefLike || node.Type == typeof(void);
        if (cannotBeBoxed || node is ConstantExpression or LambdaExpression || Expressions.IsOpen(node))
        {
            return false;
        }

        return Expressions.IsMachine(node) ? !IsMadeFromMachine(node) : !Expressions.Parts(node).Exists(Expressions.IsMachine);
    }

    public override Expression? Visit(Expression? node)
    {
        if (node is null)
        {
            return null;
        }

        var before = earlier.Count;
        var result = (IsWorthFolding(node) ? TryFold(node) : null) ?? base.Visit(node);
        earlier.RemoveRange(before, earlier.Count - before);
        earlier.Add(result);
        return result;
    }

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        var outer = isInLambda;
        isInLambda = true;
        var lambda = base.VisitLambda(node);
        isInLambda = outer;
        return lambda;
    }

    /// <summary>Whether a machine is only cast, or is handed back after a call whose steps count.</summary>
    private static bool IsMadeFromMachine(Expression node) => node switch
    {
        UnaryExpression cast => Expressions.IsMachine(cast.Operand),
        MethodCallExpression call => call.Method.DeclaringType == typeof(Prove),
        _ => false,
    };

    private bool IsWorthFolding(Expression node)
    {
        var makesObject = node is NewExpression or MemberInitExpression or ListInitExpression or NewArrayExpression
            && node.Type != typeof(BigInteger);
        return !makesObject && !targets.Contains(node) && StandsAlone(node);
    }

    private ConstantExpression? TryFold(Expression node)
    {
        var footprint = Footprint.Of(node);
        var mayDiffer = !footprint.IsConstant && (isInLambda || footprint.DependsOn(Footprint.Of(earlier)));
        if (mayDiffer || footprint.HasStaticMachine)
        {
            return null;
        }

        try
        {
            return Try(node, footprint);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // It counts only where an input reaches it.
            return null;
        }
        finally
        {
            footprint.RequireSameStatics();
        }
    }

    private ConstantExpression? Try(Expression node, Footprint footprint)
    {
        var world = new World(footprint.Captured);
        var trial = world.Translate(node);
        var watched = Footprint.Of(trial).Captured;
        var value = Expressions.Evaluate(trial);

        // To go through a query is to change it, and it costs nothing to make again.
        if (!watched.IsUnchanged || value is IEnumerator)
        {
            return null;
        }

        if (world.OriginalOf(value) is { } original)
        {
            return Expression.Constant(original, node.Type);
        }

        var made = new ObjectGraph([value], GraphRules.Everything);
        made.RequireCopyable();
        var holdsCopies = made.Objects.Any(part => world.OriginalOf(part) is not null);
        var holdsCompiledCode = value is Delegate { Method.DeclaringType: null }
            || made.Objects.Any(part => part is Delegate { Method.DeclaringType: null });
        var cannotBeKept = holdsCopies || holdsCompiledCode || (isInLambda && !made.IsEmpty);
        return cannotBeKept ? null : Expression.Constant(value, node.Type);
    }
}
