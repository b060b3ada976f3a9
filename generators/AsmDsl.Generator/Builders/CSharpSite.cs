using System.Collections.Immutable;
using AsmDsl.Building;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

/// <summary>A place in C# that the compiler is looking at.</summary>
internal class CSharpSite(SyntaxNode syntax) : CallSite
{
    /// <summary>The C# token that a span means, or null if it is not in C#.</summary>
    public static Location? LocationOf(SourceSpan span) => (span.Origin as CSharpSite)?.SyntaxAt(span.Start, span.Length).GetLocation();

    /// <summary>The name of the method, for an invocation.</summary>
    public static SyntaxNode NameOf(SyntaxNode call) => call switch
    {
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } => access.Name,
        InvocationExpressionSyntax invocation => invocation.Expression,
        _ => call,
    };

    public virtual SyntaxNode SyntaxAt(int start, int length) => syntax;

    public sealed override SourceLocation Locate(int start, int length)
    {
        var node = SyntaxAt(start, length);
        var line = node.SyntaxTree.GetText().Lines.GetLineFromPosition(node.SpanStart);
        return new SourceLocation(node.SyntaxTree.FilePath, line.LineNumber + 1, node.SpanStart - line.Start + 1, Math.Min(node.Span.End, line.End) - node.SpanStart);
    }
}

/// <summary>A call to a builder, whose spans are its method's name and its arguments.</summary>
/// <param name="invocation">The call.</param>
/// <param name="callers">The calls to helpers that led to it, the innermost on top.</param>
/// <param name="passesOperandsOn">Whether its arguments are the statement's operands, as they need not be for a method that adds several.</param>
internal sealed class InvocationSite(IInvocationOperation invocation, ImmutableStack<IInvocationOperation> callers, bool passesOperandsOn)
    : CSharpSite(NameOf(invocation.Syntax))
{
    public IInvocationOperation Invocation { get; } = invocation;

    public ImmutableStack<IInvocationOperation> Callers { get; } = callers;

    public bool PassesOperandsOn { get; } = passesOperandsOn;

    public override SyntaxNode SyntaxAt(int start, int length)
    {
        var argument = PassesOperandsOn ? ArgumentAt(start - 1) : null;
        var value = (argument?.Value, length) switch
        {
            (var whole, 0) => whole,
            (IConversionOperation { Operand: ICollectionExpressionOperation list }, _) when !list.Elements.Any(item => item is ISpreadOperation) =>
                list.Elements[length - 1],
            ({ Type.OriginalDefinition.SpecialType: SpecialType.System_Collections_Generic_IEnumerable_T } list, _) => list,
            _ => argument is null ? null : ArgumentAt(start + length - 2)?.Value,
        };
        return value?.Syntax ?? base.SyntaxAt(start, length);
    }

    public override string? NoteAt(int start) => Callers.IsEmpty
        ? null
        : $"in {Callers.Peek().TargetMethod.Name} at {Brief(Method.Location)}, called from {Brief(new CSharpSite(NameOf(Callers.Peek().Syntax)).Method.Location)}";

    private static string Brief(SourceLocation location) =>
        $"{location.Path.Substring(location.Path.LastIndexOfAny(['/', '\\']) + 1)}({Numerals.Decimal(location.Line)})";

    private IArgumentOperation? ArgumentAt(int ordinal) =>
        Invocation.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == ordinal && argument.ArgumentKind == ArgumentKind.Explicit);
}
