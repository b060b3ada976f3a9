using AsmDsl.Assembling;

namespace AsmDsl.Elf;

/// <summary>A value that does not yet know addresses: a number, plus multiples of the addresses of some sections and of symbols that are bound later.</summary>
internal sealed record LinearValue(long Number, IReadOnlyDictionary<object, long> Terms)
{
    public static LinearValue Of(long number, object? term = null) => new(number, term is null ? [] : new Dictionary<object, long> { [term] = 1 });

    /// <summary>The value of a bound expression, or null if it does more to an address than add or subtract it.</summary>
    /// <param name="expression">An expression that has been evaluated without error, and so has no cycle and no great depth.</param>
    /// <param name="known">The values of the symbols met so far.</param>
    public static LinearValue? Of(Expr expression, Dictionary<Symbol, LinearValue?> known) => expression switch
    {
        NumberExpr number => Of(number.Value),
        PlaceExpr place => Of(place.Offset, place.Section),
        SymbolExpr reference =>
            (reference.Symbol.Definition ?? reference.Symbol) is var symbol && (symbol.Value is null || symbol.Visibility == Visibility.Weak) ? Of(0, symbol)
            : known.TryGetValue(symbol, out var value) ? value
            : known[symbol] = Of(symbol.Value!, known),
        UnaryExpr unary when Of(unary.Operand, known) is { } operand =>
            unary.Function == ExprFunction.Negate ? Of(0).Plus(operand, -1) : operand.Terms.Count == 0 ? Of(unary.Function.Apply(operand.Number)) : null,
        BinaryExpr binary when Of(binary.Left, known) is { } left && Of(binary.Right, known) is { } right =>
            binary.Operator.IsAdditive ? left.Plus(right, binary.Operator == ExprOperator.Add ? 1 : -1)
            : left.Terms.Count + right.Terms.Count == 0 ? Of(binary.Operator.TryApply(left.Number, right.Number) ?? 0)
            : null,
        _ => null,
    };

    public LinearValue Plus(LinearValue other, int sign) => new(
        Number + (sign * other.Number),
        Terms.Keys.Union(other.Terms.Keys)
            .Select(term => (Term: term, Times: Terms.GetValueOrDefault(term) + (sign * other.Terms.GetValueOrDefault(term))))
            .Where(sum => sum.Times != 0)
            .ToDictionary(sum => sum.Term, sum => sum.Times));
}
