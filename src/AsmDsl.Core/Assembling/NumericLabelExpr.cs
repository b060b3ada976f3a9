using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>The nearest label with this number before or after the statement, not yet bound.</summary>
internal sealed class NumericLabelExpr(long number, bool isForward, SourceSpan span) : Expr
{
    public long Number { get; } = number;

    public bool IsForward { get; } = isForward;

    public SourceSpan Span { get; } = span;
}
