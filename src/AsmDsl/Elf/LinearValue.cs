using AsmDsl.Assembling;

namespace AsmDsl.Elf;

/// <summary>A value that waits for addresses: a number, plus multiples of addresses that only a linker will know.</summary>
/// <param name="Number">The part that is known.</param>
/// <param name="Terms">For each <see cref="Section"/> or late-bound <see cref="Symbol"/>, how often its address is added. Never zero.</param>
internal sealed record LinearValue(long Number, IReadOnlyDictionary<object, long> Terms)
{
    public bool IsConstant => Terms.Count == 0;

    public static LinearValue Of(long number, object? term = null) =>
        new(number, term is null ? [] : new Dictionary<object, long> { [term] = 1 });

    /// <summary>The value of a bound expression, or null if it does more to an address than add or subtract it.</summary>
    /// <param name="expression">An expression that has been evaluated without error, and so has no cycle and no great depth.</param>
    /// <param name="known">The values of the symbols met so far.</param>
    public static LinearValue? Of(Expr expression, Dictionary<Symbol, LinearValue?> known) => expression switch
    {
        NumberExpr number => Of(number.Value),
        PlaceExpr place => Of(place.Offset, place.Section),
        SymbolExpr reference => OfSymbol(reference.Symbol.Definition ?? reference.Symbol, known),
        UnaryExpr unary => OfUnary(unary, known),
        BinaryExpr binary => OfBinary(binary, known),
        _ => null,
    };

    public LinearValue Plus(LinearValue other) => Add(other, 1);

    public LinearValue Minus(LinearValue other) => Add(other, -1);

    private static LinearValue? OfSymbol(Symbol symbol, Dictionary<Symbol, LinearValue?> known)
    {
        // Another file may replace a weak symbol, so it is bound late although it has a value.
        if (symbol.Value is null || symbol.Visibility == Visibility.Weak)
        {
            return Of(0, symbol);
        }

        if (!known.TryGetValue(symbol, out var value))
        {
            value = Of(symbol.Value, known);
            known[symbol] = value;
        }

        return value;
    }

    private static LinearValue? OfUnary(UnaryExpr unary, Dictionary<Symbol, LinearValue?> known) => Of(unary.Operand, known) switch
    {
        { } operand when unary.Function == ExprFunction.Negate => Of(0).Minus(operand),
        { IsConstant: true } operand => Of(unary.Function.Apply(operand.Number)),
        _ => null,
    };

    private static LinearValue? OfBinary(BinaryExpr binary, Dictionary<Symbol, LinearValue?> known)
    {
        if (Of(binary.Left, known) is not { } left || Of(binary.Right, known) is not { } right)
        {
            return null;
        }

        if (binary.Operator.IsAdditive)
        {
            return binary.Operator.Plain == ExprOperator.Add ? left.Plus(right) : left.Minus(right);
        }

        return left.IsConstant && right.IsConstant ? Of(binary.Operator.TryApply(left.Number, right.Number) ?? 0) : null;
    }

    private LinearValue Add(LinearValue other, int sign)
    {
        var terms = Terms.Keys.Union(other.Terms.Keys)
            .Select(term => (Term: term, Times: Terms.GetValueOrDefault(term) + (sign * other.Terms.GetValueOrDefault(term))))
            .Where(sum => sum.Times != 0)
            .ToDictionary(sum => sum.Term, sum => sum.Times);
        return new LinearValue(Number + (sign * other.Number), terms);
    }
}
