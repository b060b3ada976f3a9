using System.Linq.Expressions;
using System.Reflection;

namespace AsmDsl.Verification.State;

/// <summary>Gives a static <see cref="Lazy{T}"/> its value before a proof, so that its first use does not count as a change.</summary>
internal static class StaticLazy
{
    // A factory may name its own field.
    [ThreadStatic]
    private static HashSet<object>? settling;

    /// <summary>It is left alone unless its factory would give the same at any time.</summary>
    public static void Settle(object? value)
    {
        if (value?.GetType() is not { IsGenericType: true } type || type.GetGenericTypeDefinition() != typeof(Lazy<>))
        {
            return;
        }

        settling ??= [];
        var factory = type.GetField("_factory", BindingFlags.Instance | BindingFlags.NonPublic)?.GetValue(value);
        if (factory is null || !settling.Add(value))
        {
            return;
        }

        try
        {
            if (Footprint.Of(Expression.Constant(factory)).IsConstant)
            {
                type.GetProperty(nameof(Lazy<>.Value))!.GetValue(value);
            }
        }
        catch (TargetInvocationException)
        {
            // It counts only where an input reaches it.
        }
        finally
        {
            settling.Remove(value);
        }
    }
}
