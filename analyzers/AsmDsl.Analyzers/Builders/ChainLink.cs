using AsmDsl.Generator.Builders;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Analyzers.Builders;

/// <summary>One call in a chain as it is written, from its dot to its closing bracket.</summary>
internal sealed class ChainLink
{
    private readonly Microsoft.CodeAnalysis.Text.SourceText text;
    private readonly TextLine firstLine;
    private readonly TextLine lastLine;

    private ChainLink(IInvocationOperation call, MemberAccessExpressionSyntax access)
    {
        (Call, text) = (call, call.Syntax.SyntaxTree.GetText());
        Span = TextSpan.FromBounds(access.OperatorToken.SpanStart, call.Syntax.Span.End);
        (firstLine, lastLine) = (text.Lines.GetLineFromPosition(Span.Start), text.Lines.GetLineFromPosition(Span.End));
    }

    public IInvocationOperation Call { get; }

    public TextSpan Span { get; }

    public string Code => text.ToString(Span);

    /// <summary>Whether nothing but a comment shares its lines.</summary>
    public bool StandsAlone =>
        StartsLine && Call.Syntax.GetTrailingTrivia().Any(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia) && trivia.SpanStart == lastLine.End);

    /// <summary>The rest of a line that it has to itself.</summary>
    public string Comment => StandsAlone ? text.ToString(TextSpan.FromBounds(Span.End, lastLine.End)) : string.Empty;

    /// <summary>What goes between two links, in the style of this one.</summary>
    public string Separator =>
        StartsLine && firstLine.LineNumber > 0 ? text.ToString(TextSpan.FromBounds(text.Lines[firstLine.LineNumber - 1].End, Span.Start)) : string.Empty;

    /// <summary>The block or body that it is in, if nothing but its chain stands between.</summary>
    public IOperation? Block => Interpreter.Ancestors(Call).FirstOrDefault(
        outer => outer is not (IInvocationOperation or IExpressionStatementOperation or IReturnOperation or IConversionOperation or IArgumentOperation
            or IVariableInitializerOperation or IVariableDeclaratorOperation or IVariableDeclarationOperation or IVariableDeclarationGroupOperation));

    private bool StartsLine => string.IsNullOrWhiteSpace(text.ToString(TextSpan.FromBounds(firstLine.Start, Span.Start)));

    /// <summary>The link that made a statement, unless it is in a helper, which other callers may need as it is.</summary>
    public static ChainLink? Of(SourceSpan statement) =>
        statement.Origin is InvocationSite
        {
            Callers.IsEmpty: true, PassesOperandsOn: true,
            Invocation: { Syntax: InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } } call
        }
        && !call.Syntax.ContainsDirectives ? new ChainLink(call, access) : null;

    /// <summary>The change that takes it out, or null if its statement cannot do without it.</summary>
    public TextChange? Remove(bool withComment)
    {
        var span = withComment ? new TextSpan(Span.Start, Span.Length + Comment.Length) : Span;
        if (Call is { Parent: IExpressionStatementOperation statement, Instance: not IInvocationOperation })
        {
            if (statement.Syntax.Parent is not BlockSyntax || Interpreter.SymbolOf(Call.Instance!) is null)
            {
                return null;
            }

            span = statement.Syntax.Span;
        }

        // Its line goes too if nothing else is on it, and what closes a chain moves up unless a comment is in the way.
        var (first, last) = (text.Lines.GetLineFromPosition(span.Start), text.Lines.GetLineFromPosition(span.End));
        var (before, after) = (text.ToString(TextSpan.FromBounds(first.Start, span.Start)), text.ToString(TextSpan.FromBounds(span.End, last.End)));
        var receiverEnd = Call.Instance!.Syntax.Span.End;
        span = !string.IsNullOrWhiteSpace(before) ? span
            : string.IsNullOrWhiteSpace(after) ? TextSpan.FromBounds(first.Start, last.EndIncludingLineBreak)
            : after[0] == ';' && receiverEnd <= span.Start && string.IsNullOrWhiteSpace(text.ToString(TextSpan.FromBounds(receiverEnd, span.Start)))
                ? TextSpan.FromBounds(receiverEnd, span.End)
            : span;
        return new TextChange(span, string.Empty);
    }

    /// <summary>Whether its arguments would have the same values, and do nothing else, if they were written at another link.</summary>
    public bool CanBeCopiedTo(ChainLink other)
    {
        var parts = Call.Arguments.SelectMany(argument => argument.Value.DescendantsAndSelf()).ToList();
        if (parts.Exists(part => Interpreter.IsWritten(part) || (part is IInvocationOperation inner && !Library.Owns(inner.TargetMethod))))
        {
            return false;
        }

        if (other.Span == Span)
        {
            return true;
        }

        var read = parts.Where(part => !part.ConstantValue.HasValue || part is ILocalReferenceOperation).Select(Interpreter.SymbolOf).OfType<ISymbol>().ToList();
        var between = TextSpan.FromBounds(Math.Min(Span.End, other.Span.Start), Math.Max(Span.Start, other.Span.End));
        return Block == other.Block && (read.Count == 0 || !Block.Descendants().Any(operation => between.Contains(operation.Syntax.Span.End) && operation switch
        {
            IInvocationOperation helper => !Library.Owns(helper.TargetMethod),
            IVariableDeclaratorOperation declarator => read.Contains(declarator.Symbol, SymbolEqualityComparer.Default),
            _ => Interpreter.IsWritten(operation),
        }));
    }
}
