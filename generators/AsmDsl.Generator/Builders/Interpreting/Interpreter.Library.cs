using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.ExceptionServices;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

// Calls to .NET. Those that PureMethods lists are really made, so laziness, ordering and exceptions are .NET's own.
internal sealed partial class Interpreter
{
    // Real code gets through several items in the time of one step.
    private const int ItemsPerStep = 4;

    // Added for each operator of a query, so that a query nested deeply enough to overflow the stack runs out of steps first.
    private const int OperatorSize = 16;

    private readonly Dictionary<IMethodSymbol, MethodBase?> realMethods = new(SymbolEqualityComparer.Default);

    // For each lazy query, the number of items that running it will read.
    private readonly Dictionary<object, long> querySizes = [];

    private static bool EndsEvaluation(Exception failure) =>
        failure is EvaluationException or OperationCanceledException or InsufficientExecutionStackException;

    private static object? FromReal(object? value) => value switch
    {
        Enum => System.Convert.ChangeType(value, Enum.GetUnderlyingType(value.GetType()), CultureInfo.InvariantCulture),
        IStructuralEquatable when RealTypes.IsValueTuple(value.GetType()) => new TupleValue(value.GetType().GetFields()
            .OrderBy(field => field.Name, StringComparer.Ordinal)
            .Select(field => FromReal(field.GetValue(value)))),
        _ => value,
    };

    private object? CallLibrary(IOperation site, IMethodSymbol method, object? receiver, Variable[] arguments)
    {
        if (receiver is Unknown)
        {
            return Unknown.Value;
        }

        var values = method.Parameters.Select(each => each.RefKind == RefKind.Out ? null : arguments[each.Ordinal].Value).ToArray();
        if (TryIntrinsic(site, method, receiver, values, out var result))
        {
            return Primitives.IsTooLarge(result) ? Unknown.Value : result;
        }

        if (Library.Owns(method))
        {
            return CallOperandMethod(site, method, receiver, arguments);
        }

        var needsNoCollection = PureMethods.IsGuard(method) || (Primitives.IsScalar(receiver) && values.All(Primitives.IsScalar));
        if (!(isStrict || needsNoCollection) || !PureMethods.Contains(method) || !PureMethods.Accepts(method, receiver, values, Resolve))
        {
            return Unknown.Value;
        }

        result = CallPure(site, method, receiver, values, arguments);
        var isUsable = isStrict || Primitives.IsScalar(result);
        return isUsable && !Primitives.IsTooLarge(result) ? result : Unknown.Value;
    }

    private object? CallPure(IOperation site, IMethodSymbol method, object? receiver, object?[] values, Variable[] arguments)
    {
        var size = PureMethods.RequestedSize(method, values);
        size += PureMethods.IsQuick(method) ? 0 : SizeOf(receiver) + values.Sum(SizeOf);
        Step(site, size / ItemsPerStep);
        var real = FindReal(method, RealTypes.Of(Resolve(method.ContainingType)));
        if (IsOutOfSteps || real is null || ToRealArguments(site, real, values) is not { } realArguments)
        {
            return Unknown.Value;
        }

        var result = InvokeReal(site, real, receiver, realArguments);
        if (result is Unknown)
        {
            return result;
        }

        foreach (var parameter in method.Parameters.Where(parameter => parameter.RefKind is RefKind.Out or RefKind.Ref))
        {
            arguments[parameter.Ordinal].Value = WithDefaults(FromReal(realArguments[parameter.Ordinal]), parameter.Type);
        }

        if (result is IEnumerable and not (string or ICollection) && method.ReturnType.Name is nameof(IEnumerable) or "IOrderedEnumerable")
        {
            querySizes.TryGetValue(result, out var earlier);
            querySizes[result] = Math.Max(earlier, size + OperatorSize);
        }

        return method.ReturnsVoid ? result : WithDefaults(FromReal(result), method.ReturnType);
    }

    /// <summary>
    /// Real code gives null for the default of an erased struct, as <c>FirstOrDefault</c> does. This puts the true default there.
    /// </summary>
    private object? WithDefaults(object? value, ITypeSymbol type) => (value, Resolve(type)) switch
    {
        (null, var resolved) => DefaultOf(resolved),
        (TupleValue tuple, INamedTypeSymbol { IsTupleType: true } named) =>
            new TupleValue(tuple.Items.Select((item, i) => WithDefaults(item, named.TupleElements[i].Type))),
        _ => value,
    };

    /// <summary>The number of items that real code may have to read in a value.</summary>
    private long SizeOf(object? value) => value switch
    {
        string text => text.Length,
        SpanValue span => span.Length,
        ICollection collection => collection.Count,
        System.Numerics.BigInteger number => number.ToByteArray().Length * 8L,
        IEnumerable when querySizes.TryGetValue(value, out var size) => size,
        IEnumerable => value.GetType().GetProperty(nameof(ICollection.Count))?.GetValue(value) as int? ?? 0,
        _ => 0,
    };

    private MethodBase? FindReal(IMethodSymbol method, Type? owner)
    {
        // In a generic method, one symbol stands for several real methods.
        var canCache = frame.TypeArguments.IsEmpty;
        if (canCache && realMethods.TryGetValue(method, out var known))
        {
            return known;
        }

        var typeArguments = method.TypeArguments.Select(type => Resolve(type)!).ToArray();
        Type?[] extras = Library.Owns(method) ? [null] : [.. PureMethods.CultureParametersOf(method), null];
        var found = owner is null
            ? null
            : extras.Select(extra => RealMethods.Find(method, owner, typeArguments, extra)).OfType<MethodBase>().FirstOrDefault();
        if (canCache)
        {
            realMethods[method] = found;
        }

        return found;
    }

    private object?[]? ToRealArguments(IOperation site, MethodBase real, object?[] values)
    {
        var parameters = real.GetParameters();
        var arguments = new object?[parameters.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            var type = parameters[i].ParameterType;
            var isCulture = i >= values.Length || type == typeof(IFormatProvider) || type == typeof(CultureInfo);
            if (isCulture && values.ElementAtOrDefault(i) is null)
            {
                arguments[i] = RealMethods.NeutralValueFor(type);
            }
            else
            {
                arguments[i] = ToReal(site, values[i], type.IsByRef ? type.GetElementType() : type);
            }
        }

        return arguments.Any(argument => argument is Unknown) ? null : arguments;
    }

    /// <summary>A value as real code holds it in a place of some type.</summary>
    private object? ToReal(IOperation site, object? value, Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        switch (value)
        {
            case null or Unknown:
                return value;
            case Function function when typeof(Delegate).IsAssignableFrom(type):
                var resultType = type.GetMethod(nameof(Action.Invoke)).ReturnType;
                return new Callback(arguments => CallBack(site, function, arguments, resultType)).As(type) ?? (object)Unknown.Value;
            case TupleValue tuple when RealTypes.IsValueTuple(type):
                var items = tuple.Items.Zip(type.GenericTypeArguments, (item, itemType) => ToReal(site, item, itemType)).ToArray();
                return items.Any(item => item is Unknown) ? Unknown.Value : type.GetConstructors()[0].Invoke(items);
            case SpanValue span:
                return ToReal(site, span.ToArray(), type);
            case char[] characters when type == typeof(string):
                return new string(characters);
            case string text when type == typeof(char[]):
                return text.ToCharArray();
            default:
                var real = type.IsEnum ? Enum.ToObject(type, value) : value;
                return type.IsInstanceOfType(real) ? real : Unknown.Value;
        }
    }

    private object? CallBack(IOperation site, Function function, object?[] arguments, Type resultType)
    {
        var result = Invoke(site, function, VariablesFor([.. arguments.Select(FromReal)]));
        if (resultType == typeof(void))
        {
            return null;
        }

        // SelectMany goes on to read whatever it is given.
        Step(site, 1 + (SizeOf(result) / ItemsPerStep));
        return Known(ToReal(site, result, resultType), site);
    }

    private object? InvokeReal(IOperation site, MethodBase real, object? receiver, object?[] arguments)
    {
        if (real is ConstructorInfo constructor)
        {
            return RunReal(site, () => constructor.Invoke(arguments));
        }

        var fits = real.IsStatic || real.DeclaringType.IsInstanceOfType(receiver);
        return fits ? RunReal(site, () => real.Invoke(receiver, arguments)) : Unknown.Value;
    }

    /// <summary>Runs real code. What it throws, Define would throw; what the interpreter throws through it is passed on.</summary>
    private object? RunReal(IOperation site, Func<object?> run)
    {
        try
        {
            return run();
        }
        catch (Exception failure) when (!EndsEvaluation(failure))
        {
            // Reflection wraps what is thrown, and so does a sort.
            var cause = failure.GetBaseException();
            if (EndsEvaluation(cause))
            {
                ExceptionDispatchInfo.Capture(cause).Throw();
            }

            return cause is NotModelledException or NotSupportedException ? Unknown.Value : Throws(site, cause.Message);
        }
    }
}
