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
        Call = call;
        text = call.Syntax.SyntaxTree.GetText();
        Span = TextSpan.FromBounds(access.OperatorToken.SpanStart, call.Syntax.Span.End);
        firstLine = text.Lines.GetLineFromPosition(Span.Start);
        lastLine = text.Lines.GetLineFromPosition(Span.End);
    }

    public IInvocationOperation Call { get; }

    public TextSpan Span { get; }

    public TextSpan SpanWithComment => new(Span.Start, Span.Length + Comment.Length);

    public string Code => text.ToString(Span);

    /// <summary>Whether nothing but a comment shares its lines.</summary>
    public bool StandsAlone => StartsLine && EndsLine;

    /// <summary>The rest of a line that it has to itself.</summary>
    public string Comment => StandsAlone ? Between(Span.End, lastLine.End) : string.Empty;

    /// <summary>What goes between two links, in the style of this one.</summary>
    public string Separator =>
        StartsLine && firstLine.LineNumber > 0 ? Between(text.Lines[firstLine.LineNumber - 1].End, Span.Start) : string.Empty;

    /// <summary>The block or body that it is in, if nothing but its chain stands between.</summary>
    public IOperation? Block => Interpreter.Ancestors(Call).FirstOrDefault(outer => !IsPartOfChainStatement(outer));

    private bool StartsLine => IsBlank(firstLine.Start, Span.Start);

    private bool EndsLine =>
        Call.Syntax.GetTrailingTrivia().Any(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia) && trivia.SpanStart == lastLine.End);

    /// <summary>The link that made a statement, unless it is in a helper, which other callers may need as it is.</summary>
    public static ChainLink? Of(SourceSpan statement)
    {
        if (statement.Origin is not InvocationSite { Callers.IsEmpty: true, PassesOperandsOn: true, Invocation: var call })
        {
            return null;
        }

        return call.Syntax is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access, ContainsDirectives: false }
            ? new ChainLink(call, access)
            : null;
    }

    /// <summary>The change that takes it out, or null if its statement cannot do without it.</summary>
    public TextChange? Remove(bool withComment)
    {
        var span = withComment ? SpanWithComment : Span;

        // The only call of a statement takes the statement with it.
        if (Call is { Parent: IExpressionStatementOperation statement, Instance: not IInvocationOperation })
        {
            if (statement.Syntax.Parent is not BlockSyntax || Interpreter.SymbolOf(Call.Instance!) is null)
            {
                return null;
            }

            span = statement.Syntax.Span;
        }

        return new TextChange(WithSpareBlanks(span), string.Empty);
    }

    /// <summary>Whether its arguments would have the same values, and do nothing else, if they were written at another link.</summary>
    public bool CanBeCopiedTo(ChainLink other)
    {
        var parts = Call.Arguments.SelectMany(argument => argument.Value.DescendantsAndSelf()).ToList();
        if (parts.Exists(part => Interpreter.IsWritten(part) || CallsUserCode(part)))
        {
            return false;
        }

        if (other.Span == Span)
        {
            return true;
        }

        if (Block != other.Block)
        {
            return false;
        }

        var variablesRead = parts
            .Where(part => !part.ConstantValue.HasValue || part is ILocalReferenceOperation)
            .Select(Interpreter.SymbolOf)
            .OfType<ISymbol>()
            .ToList();
        var gap = TextSpan.FromBounds(Math.Min(Span.End, other.Span.Start), Math.Max(Span.Start, other.Span.End));
        var inGap = Block.Descendants().Where(operation => gap.Contains(operation.Syntax.Span.End));
        return variablesRead.Count == 0 || !inGap.Any(operation => MayChange(operation, variablesRead));
    }

    private static bool IsPartOfChainStatement(IOperation operation) => operation
        is IInvocationOperation or IExpressionStatementOperation or IReturnOperation or IConversionOperation or IArgumentOperation
        or IVariableInitializerOperation or IVariableDeclaratorOperation or IVariableDeclarationOperation
        or IVariableDeclarationGroupOperation;

    private static bool CallsUserCode(IOperation operation) => operation is IInvocationOperation call && !Library.Owns(call.TargetMethod);

    private static bool MayChange(IOperation operation, List<ISymbol> variables) => operation switch
    {
        IInvocationOperation => CallsUserCode(operation),
        IVariableDeclaratorOperation declarator => variables.Contains(declarator.Symbol, SymbolEqualityComparer.Default),
        _ => Interpreter.IsWritten(operation),
    };

    /// <summary>Widens what is to be removed, so that no empty line and no lone semicolon is left behind.</summary>
    private TextSpan WithSpareBlanks(TextSpan span)
    {
        var first = text.Lines.GetLineFromPosition(span.Start);
        var last = text.Lines.GetLineFromPosition(span.End);
        if (!IsBlank(first.Start, span.Start))
        {
            return span;
        }

        if (IsBlank(span.End, last.End))
        {
            return TextSpan.FromBounds(first.Start, last.EndIncludingLineBreak);
        }

        // The semicolon moves up to the link before, unless a comment is in the way.
        var receiverEnd = Call.Instance!.Syntax.Span.End;
        var followsReceiver = receiverEnd <= span.Start && IsBlank(receiverEnd, span.Start);
        return text[span.End] == ';' && followsReceiver ? TextSpan.FromBounds(receiverEnd, span.End) : span;
    }

    private string Between(int start, int end) => text.ToString(TextSpan.FromBounds(start, end));

    private bool IsBlank(int start, int end) => string.IsNullOrWhiteSpace(Between(start, end));
}
