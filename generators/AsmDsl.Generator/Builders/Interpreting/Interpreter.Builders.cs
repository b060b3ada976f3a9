using System.Reflection;
using AsmDsl.Generator.Describing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Calls to builders, which are really made.
internal sealed partial class Interpreter
{
    // What these cost in steps, since each is assembled and analysed afterwards.
    private const int StatementCost = 20, BuilderCost = 200;

    /// <summary>Whether a call's arguments reach its statement unchanged, so that a diagnostic about an operand can point at one.</summary>
    private static bool PassesOperandsOn(IMethodSymbol method, object?[] arguments, object[] operands)
    {
        var declared = method.Parameters.TakeWhile(parameter => parameter.Type.Name != nameof(NoMoreOperands)).Count();
        return operands.Length <= declared
            && operands.Zip(arguments, IsPassedOn).All(same => same);

        static bool IsPassedOn(object operand, object? argument) => operand is object[] || argument is null || operand.Equals(argument);
    }

    private object CreateBuilder(ITypeSymbol type, string? machine) =>
        !isStrict && Library.CreateBuilder(type, machine) is { } builder
            ? Track(new TrackedBuilder(builder, unknownConditions) { HasUnknownMachine = machine is null })
            : Unknown.Value;

    /// <summary>A builder that comes from elsewhere, if the type is a builder's.</summary>
    private TrackedBuilder? Foreign(ITypeSymbol type, int conditions)
    {
        if (!Library.IsBuilder(type) || Library.CreateBuilder(type, null) is not { } builder)
        {
            return null;
        }

        var foreign = Track(new TrackedBuilder(builder, conditions) { HasUnknownMachine = true });
        Escape(foreign);
        return foreign;
    }

    private TrackedBuilder Track(TrackedBuilder builder)
    {
        builders.Add(builder);
        steps += BuilderCost;
        return builder;
    }

    private object CallBuilder(IInvocationOperation call, TrackedBuilder? target, Variable[] arguments)
    {
        var method = call.TargetMethod;
        var isCertain = target?.UnknownConditions >= unknownConditions;
        if (target is null || !Library.IsBuilder(method.ReturnType))
        {
            if (method.Name == nameof(ProgramBuilder.Build) && isCertain)
            {
                target!.Builds.Add(target.Recording.Calls.Count);
            }

            return Unknown.Value;
        }

        var continuesChain = call.Instance is IInvocationOperation link && Library.Owns(link.TargetMethod);
        if (target.HasEscaped && !continuesChain)
        {
            target.Recording.AddGap();
        }

        Step(call, StatementCost);
        var values = isCertain ? AddStatement(call, target, arguments) : null;
        if (values is null)
        {
            Cannot(call);
            target.Recording.AddGap();
        }

        foreach (var parameter in method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out))
        {
            arguments[parameter.Ordinal].Value = values?[parameter.Ordinal] ?? Unknown.Value;
        }

        return target;
    }

    /// <summary>Returns the arguments as the call leaves them, or null if it could not be made with what is known of them.</summary>
    private object?[]? AddStatement(IInvocationOperation call, TrackedBuilder target, Variable[] arguments)
    {
        if (DescribedLibrary.Of(call.TargetMethod) is { } library)
        {
            return AddDescribedStatement(call, target, library, arguments);
        }

        var real = FindReal(call.TargetMethod, target.Builder.GetType());
        var values = real is null ? null : ToOperands(call, real, arguments);
        return values is not null && Record(call, target, values, () => real!.Invoke(target.Builder, values)) ? values : null;
    }

    /// <summary>Makes a call to a builder, so that what it records knows the call's syntax.</summary>
    private bool Record(IInvocationOperation call, TrackedBuilder target, object?[] values, Func<object?> make)
    {
        var path = callers;
        target.Recording.Locate = operands => new InvocationSite(call, path, PassesOperandsOn(call.TargetMethod, values, operands));
        return RunReal(call, make) is not Unknown;
    }

    /// <summary>Calls a method of a register, value or operand.</summary>
    private object? CallOperandMethod(IOperation site, IMethodSymbol method, object? receiver, Variable[] arguments)
    {
        if (receiver is TrackedBuilder builder)
        {
            var asksMachine = method.AssociatedSymbol?.Name == nameof(ProgramBuilder.Machine);
            return asksMachine && !builder.HasUnknownMachine ? builder.Builder.Machine : Unknown.Value;
        }

        // Only a value or an operand can carry an unknown part.
        var carriesUnknown = method.ReturnType.IsReferenceType && Library.Owns(method.ReturnType);
        if (!carriesUnknown && arguments.Any(argument => argument.Value is Unknown))
        {
            return Unknown.Value;
        }

        if (DescribedLibrary.Of(method) is { } library)
        {
            return CallDescribed(site, method, library, receiver, arguments);
        }

        var real = FindReal(method, RealTypes.Of(method.ContainingType));
        return real is not null && ToOperands(site, real, arguments) is { } values
            ? InvokeReal(site, real, receiver, values)
            : Unknown.Value;
    }

    /// <summary>The arguments as a builder takes them, or null if it cannot be called with what is known of them.</summary>
    private object?[]? ToOperands(IOperation site, MethodBase method, Variable[] arguments)
    {
        var parameters = method.GetParameters();
        var values = new object?[parameters.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = parameters[i].IsOut ? null : ToOperand(site, arguments[i].Value, parameters[i].ParameterType);
        }

        return values.Any(value => value is Unknown) ? null : values;
    }

    private object? ToOperand(IOperation site, object? value, Type type) => value switch
    {
        null => null,
        Unknown => Library.PlaceholderFor(type),
        _ when type.IsGenericType && !type.IsValueType => ToOperandList(site, value, type),
        _ => type.IsInstanceOfType(value) ? value : Unknown.Value,
    };

    /// <summary>Copies a collection into an <see cref="AsmOperandList{T}"/> if that is asked for, and otherwise into an array.</summary>
    private object ToOperandList(IOperation site, object collection, Type type)
    {
        var itemType = type.GenericTypeArguments[0];
        var items = Enumerate(site, collection)?.Select(item => ToOperand(site, item, itemType)).ToArray();
        if (items is null || items.Any(item => item is Unknown))
        {
            return Unknown.Value;
        }

        if (type.IsInterface)
        {
            var array = Array.CreateInstance(itemType, items.Length);
            Array.Copy(items, array, items.Length);
            return array;
        }

        var list = Activator.CreateInstance(type, string.Empty, 0);
        var add = type.GetMethod(nameof(AsmOperandList<>.Add));
        Array.ForEach(items, item => add.Invoke(list, [item]));
        return list;
    }
}
