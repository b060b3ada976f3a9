using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>A bound reference to a symbol whose value was not yet known.</summary>
internal sealed class SymbolExpr(Symbol symbol, SourceSpan span) : Expr
{
    public Symbol Symbol { get; } = symbol;

    public SourceSpan Span { get; } = span;
}
