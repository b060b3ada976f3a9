using AsmDsl.Generator.Describing;
using AsmDsl.MachineGenerator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Calls to the classes of a described machine. They do not exist in this process, so their DescribedLibrary does the work.
internal sealed partial class Interpreter
{
    /// <summary>Returns the arguments, or null if the call could not be made with what is known of them.</summary>
    private object?[]? AddDescribedStatement(
        IInvocationOperation call, TrackedBuilder target, DescribedLibrary library, Variable[] arguments)
    {
        if (library.Find(call.TargetMethod) is not Member.Statement statement || target.Builder is not DescribedBuilder builder)
        {
            return null;
        }

        var values = ToDescribedOperands(call, call.TargetMethod, arguments);
        return values is not null && Record(call, target, values, () => builder.Add(statement, values)) ? values : null;
    }

    private object? CallDescribed(
        IOperation site, IMethodSymbol method, DescribedLibrary library, object? receiver, Variable[] arguments) =>
        ToDescribedOperands(site, method, arguments) is { } values
            ? RunReal(site, () => library.Call(method, receiver, values))
            : Unknown.Value;

    private object?[]? ToDescribedOperands(IOperation site, IMethodSymbol method, Variable[] arguments)
    {
        var values = method.Parameters
            .TakeWhile(parameter => parameter.Type.Name != nameof(NoMoreOperands))
            .Select(parameter => ToDescribedOperand(site, arguments[parameter.Ordinal].Value, parameter.Type))
            .ToArray();
        return values.Any(value => value is Unknown) ? null : values;
    }

    private object? ToDescribedOperand(IOperation site, object? value, ITypeSymbol declared)
    {
        var type = Primitives.WithoutNullable(declared)!;
        if (value is Unknown)
        {
            return Library.PlaceholderFor(type);
        }

        if (value is null || type is not INamedTypeSymbol { TypeArguments: [var itemType] })
        {
            return value;
        }

        var items = Enumerate(site, value)?.Select(item => ToDescribedOperand(site, item, itemType)).ToArray();
        return items is null || items.Any(item => item is Unknown) ? Unknown.Value : items;
    }
}
