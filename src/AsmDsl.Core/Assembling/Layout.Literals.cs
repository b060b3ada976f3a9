using AsmDsl.Text;

namespace AsmDsl.Assembling;

// Literal pools: constants that instructions name by value, and that are stored together further on.
internal sealed partial class Layout
{
    private readonly Dictionary<string, Symbol> literalsByKey = [];
    private readonly List<PendingLiteral> literals = [];

    /// <summary>The address of a constant in the next literal pool. Literals with one key share their cells.</summary>
    public Expr Literal(string key, SourceSpan span, Action emit)
    {
        if (!literalsByKey.TryGetValue(key, out var symbol))
        {
            symbol = new Symbol(key) { IsAnonymous = true, Span = span };
            literalsByKey[key] = symbol;
            literals.Add(new PendingLiteral(symbol, outermost with { Span = span }, emit));
        }

        return new SymbolExpr(symbol, span);
    }

    /// <summary>Emits the literals used since the last pool, in order of first use.</summary>
    public void EmitLiterals()
    {
        var directive = outermost;
        foreach (var literal in literals)
        {
            AttributeTo(literal.FirstUse);
            literal.Symbol.Value = LabelHere();
            literal.Emit();
        }

        AttributeTo(directive);
        literals.Clear();
        literalsByKey.Clear();
    }

    private sealed record PendingLiteral(Symbol Symbol, Statement FirstUse, Action Emit);
}
