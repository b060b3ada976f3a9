using System.Reflection;

namespace AsmDsl.Generator.Builders;

/// <summary>Makes a real delegate that calls back into the interpreter, so that real LINQ can run the user's lambdas.</summary>
internal sealed class Callback(Func<object?[], object?> call)
{
    /// <summary>Null if no method here has the delegate's shape.</summary>
    public Delegate? As(Type delegateType)
    {
        var invoke = delegateType.GetMethod(nameof(Action.Invoke));
        var types = invoke.GetParameters().Select(parameter => parameter.ParameterType).ToList();
        var name = invoke.ReturnType == typeof(void) ? nameof(Act) : nameof(Compute);
        if (name == nameof(Compute))
        {
            types.Add(invoke.ReturnType);
        }

        var adapter = typeof(Callback).GetMethods(BindingFlags.Instance | BindingFlags.NonPublic)
            .FirstOrDefault(method => method.Name == name && method.GetGenericArguments().Length == types.Count);
        return adapter is null ? null : Delegate.CreateDelegate(delegateType, this, adapter.MakeGenericMethod([.. types]));
    }

    internal void Act<T>(T only) => call([only]);

    internal TResult Compute<T, TResult>(T only) => (TResult)call([only])!;

    internal TResult Compute<T1, T2, TResult>(T1 first, T2 second) => (TResult)call([first, second])!;
}
