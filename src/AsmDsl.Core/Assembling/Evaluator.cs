using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>Works out the numbers that bound expressions stand for.</summary>
/// <param name="diagnostics">Takes the reasons why a value cannot be had. Without it, a value that is not known yet is simply null.</param>
/// <param name="undefined">Is told of each use of a symbol that nothing defines.</param>
internal sealed class Evaluator(DiagnosticBag? diagnostics = null, Action<SymbolExpr>? undefined = null)
{
    // Binding marks symbols with positive numbers and early evaluation with negative ones; the final values are worked out once.
    private int visit = diagnostics is null ? 0 : int.MinValue;
    private bool hasBeenTooDeep;

    public long? Evaluate(Expr expression, SourceSpan span)
    {
        visit -= diagnostics is null ? 1 : 0;
        return Evaluate(expression, span, 0);
    }

    private long? Evaluate(Expr expression, SourceSpan span, int depth)
    {
        switch (expression)
        {
            case NumberExpr number:
                return number.Value;
            case PlaceExpr place:
                return place.Section.Address + place.Offset;
            case SymbolExpr reference:
                return Evaluate(reference, depth);
            case UnaryExpr unary:
                return Evaluate(unary.Operand, span, depth + 1) is { } operand ? unary.Function.Apply(operand) : null;
            case BinaryExpr binary:
                var left = Evaluate(binary.Left, span, depth + 1);
                var right = Evaluate(binary.Right, span, depth + 1);
                return left is null || right is null ? null : Apply(binary, left.Value, right.Value, span);
            case LargeNumberExpr:
                diagnostics?.Report(Rules.OutOfRange, span, "the number does not fit 64 bits, and so fits no field here");
                return null;
            default:
                return null;
        }
    }

    private long? Apply(BinaryExpr binary, long left, long right, SourceSpan span)
    {
        var value = binary.Operator.TryApply(left, right);
        if (value is null)
        {
            var what = right == 0 ? "divides by zero" : "does not fit 64 bits";
            diagnostics?.Report(
                Rules.BadExpression,
                binary.Span.Origin is null ? span : binary.Span,
                $"{Numerals.Decimal(left)} {binary.Operator.Name} {Numerals.Decimal(right)} {what}");
        }

        return value;
    }

    private long? Evaluate(SymbolExpr reference, int depth)
    {
        var symbol = reference.Symbol.Definition ?? reference.Symbol;
        if (symbol.Value is null)
        {
            undefined?.Invoke(reference);
            return null;
        }

        if (symbol.IsBeingEvaluated)
        {
            diagnostics?.Report(Rules.BadExpression, symbol.Span, $"'{symbol.Name}' is defined in terms of itself");
            return null;
        }

        if (symbol.Visit == visit)
        {
            return symbol.Evaluated;
        }

        if (depth > Limits.ExpressionDepth)
        {
            // One long chain passes the limit many times.
            (hasBeenTooDeep ? null : diagnostics)?.Report(Rules.LimitExceeded, reference.Span, $"definitions depend on later ones more than {Limits.ExpressionDepth} deep; put them in order");
            hasBeenTooDeep = true;
            return null;
        }

        symbol.IsBeingEvaluated = true;
        symbol.Evaluated = Evaluate(symbol.Value, symbol.Span, depth + 1);
        (symbol.IsBeingEvaluated, symbol.Visit) = (false, visit);
        return symbol.Evaluated;
    }
}
