using AsmDsl.Assembling;

namespace AsmDsl.Linking;

/// <summary>A value as object files express it: a constant, plus whole multiples of section addresses and of imported symbols.</summary>
/// <param name="Constant">What is left when all those addresses are zero.</param>
/// <param name="Places">How many times the address of each section is added.</param>
/// <param name="Externals">How many times each symbol that the module does not define is added.</param>
/// <param name="IsLinear">False if it does more to an address than add or subtract it; the terms then only say what it uses.</param>
internal sealed record Relocation(
    long Constant, (Section Section, long Count)[] Places, (Symbol Symbol, long Count)[] Externals, bool IsLinear = true)
{
    private static readonly Relocation Opaque = new(0, [], [], IsLinear: false);

    /// <summary>How far the value moves when its whole module moves by one: 1 for a label, 0 for a distance.</summary>
    public long Moves => Places.Aggregate(0L, (sum, place) => sum + place.Count);

    /// <summary>Whether the value is the same wherever the module is put.</summary>
    public bool IsAbsolute => IsLinear && Externals.Length == 0 && Moves == 0;

    /// <summary>The value where the sections are now, without the externals.</summary>
    public long Value => ValueAt(section => section.Address.GetValueOrDefault());

    public static Relocation Of(Expr bound) => Of(bound, [], 0);

    public long ValueAt(Func<Section, long> addressOf) =>
        Places.Aggregate(Constant, (sum, place) => sum + (place.Count * addressOf(place.Section)));

    private static Relocation OfConstant(long value) => new(value, [], []);

    private static Relocation Of(Expr value, Dictionary<Symbol, Relocation> seen, int depth) => value switch
    {
        _ when depth > 2 * Limits.ExpressionDepth => Opaque,
        NumberExpr number => OfConstant(number.Value),
        PlaceExpr place => new(place.Offset, [(place.Section, 1)], []),
        SymbolExpr { Symbol.Value: null } external => new(0, [], [(external.Symbol, 1)]),
        SymbolExpr reference => Of(reference.Symbol, seen, depth),
        UnaryExpr unary => Apply(unary.Function, Of(unary.Operand, seen, depth + 1)),
        BinaryExpr binary => Apply(binary.Operator, Of(binary.Left, seen, depth + 1), Of(binary.Right, seen, depth + 1)),
        _ => Opaque,
    };

    private static Relocation Of(Symbol symbol, Dictionary<Symbol, Relocation> seen, int depth)
    {
        if (seen.TryGetValue(symbol, out var known))
        {
            return known;
        }

        // A definition in terms of itself meets this.
        seen[symbol] = Opaque;
        var terms = Of(symbol.Value!, seen, depth + 1);
        seen[symbol] = terms;
        return terms;
    }

    private static Relocation Apply(ExprFunction function, Relocation operand)
    {
        if (function == ExprFunction.Negate)
        {
            return Apply(ExprOperator.Subtract, OfConstant(0), operand);
        }

        return operand.IsAbsolute ? OfConstant(function.Apply(operand.Value)) : operand with { IsLinear = false };
    }

    private static Relocation Apply(ExprOperator op, Relocation left, Relocation right)
    {
        var areAbsolute = left.IsAbsolute && right.IsAbsolute;
        if (!op.IsAdditive && areAbsolute)
        {
            return op.TryApply(left.Value, right.Value) is { } folded ? OfConstant(folded) : Opaque;
        }

        var sign = op.Plain == ExprOperator.Subtract ? -1 : 1;
        var isLinear = op.IsAdditive && left.IsLinear && right.IsLinear;
        var places = Sum(left.Places, right.Places, sign, mayCancel: isLinear);
        var externals = Sum(left.Externals, right.Externals, sign, mayCancel: isLinear);
        return new Relocation(left.Constant + (sign * right.Constant), places, externals, isLinear);
    }

    /// <summary>Adds or subtracts two lists of terms, joining the terms that have the same key.</summary>
    private static (T, long)[] Sum<T>((T Key, long Count)[] left, (T Key, long Count)[] right, int sign, bool mayCancel)
    {
        var signedRight = right.Select(term => (term.Key, Count: sign * term.Count));
        var joined = left.Concat(signedRight)
            .GroupBy(term => term.Key, term => term.Count)
            .Select(counts => (counts.Key, Count: counts.Aggregate((sum, count) => sum + count)));
        return [.. joined.Where(term => term.Count != 0 || !mayCancel)];
    }
}
