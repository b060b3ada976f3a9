using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

/// <summary>A call to a builder, whose spans are its method's name and its arguments.</summary>
/// <param name="invocation">The call.</param>
/// <param name="callers">The calls to helpers that led to it, the innermost on top.</param>
/// <param name="passesOperandsOn">Whether its arguments are the statement's operands, as they need not be for a method that adds
/// several.</param>
internal sealed class InvocationSite(IInvocationOperation invocation, ImmutableStack<IInvocationOperation> callers, bool passesOperandsOn)
    : CSharpSite(NameOf(invocation.Syntax))
{
    public IInvocationOperation Invocation { get; } = invocation;

    public ImmutableStack<IInvocationOperation> Callers { get; } = callers;

    public bool PassesOperandsOn { get; } = passesOperandsOn;

    protected override string? CallerNote
    {
        get
        {
            if (Callers.IsEmpty)
            {
                return null;
            }

            var call = Callers.Peek();
            var caller = new CSharpSite(NameOf(call.Syntax));
            return $"in {call.TargetMethod.Name} at {Brief(Method.Location)}, called from {Brief(caller.Method.Location)}";
        }
    }

    public override SyntaxNode SyntaxAt(int start, int length)
    {
        var argument = PassesOperandsOn ? ArgumentAt(start - 1) : null;
        var value = length == 0 || argument is null ? argument?.Value : ItemOf(argument, length - 1);
        return value is null || value.Syntax == Invocation.Syntax ? base.SyntaxAt(start, length) : value.Syntax;
    }

    private static string Brief(SourceLocation location) => Brief(location.Path, location.Line);

    /// <summary>
    /// Where an item of a list was written: in a collection expression, somewhere in a collection, or as an argument of its own.
    /// </summary>
    private IOperation? ItemOf(IArgumentOperation first, int index)
    {
        var written = first.Value is IConversionOperation conversion ? conversion.Operand : first.Value;
        if (written is ICollectionExpressionOperation list && !list.Elements.Any(item => item is ISpreadOperation))
        {
            return list.Elements[index];
        }

        var isCollection = first.Parameter!.Type is INamedTypeSymbol { IsGenericType: true, IsValueType: false } or { IsRefLikeType: true };
        return isCollection ? first.Value : ArgumentAt(first.Parameter.Ordinal + index)?.Value;
    }

    private IArgumentOperation? ArgumentAt(int ordinal) => Invocation.Arguments.FirstOrDefault(argument =>
        argument.Parameter?.Ordinal == ordinal && argument.ArgumentKind != ArgumentKind.DefaultValue);
}
