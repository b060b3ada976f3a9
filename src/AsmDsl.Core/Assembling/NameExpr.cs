using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>A symbol's name, not yet bound.</summary>
internal sealed class NameExpr(string name, SourceSpan span) : Expr
{
    public string Name { get; } = name;

    public SourceSpan Span { get; } = span;
}
