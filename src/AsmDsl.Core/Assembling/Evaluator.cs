using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>Works out the numbers that bound expressions stand for.</summary>
/// <remarks>
/// A symbol keeps its value for one walk, which <see cref="Symbol.Visit"/> numbers, so shared definitions are evaluated once.
/// During layout symbols are still being defined, so each evaluation is a new walk, numbered down from -1. The linker's values are
/// final, so all its evaluations are one walk. Binding numbers its own walks up from 1.
/// </remarks>
/// <param name="diagnostics">Takes the reasons why a value cannot be had. Without it, a value that is not known yet is null.</param>
/// <param name="undefined">Is told of each use of a symbol that nothing defines.</param>
internal sealed class Evaluator(DiagnosticBag? diagnostics = null, Action<SymbolExpr>? undefined = null)
{
    private const int FinalVisit = int.MinValue;

    private int visit = diagnostics is null ? 0 : FinalVisit;
    private bool hasReportedDepth;

    public long? Evaluate(Expr expression, SourceSpan span)
    {
        if (diagnostics is null)
        {
            visit--;
        }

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
        var symbol = reference.Symbol.Resolved;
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
            ReportTooDeep(reference.Span);
            return null;
        }

        symbol.IsBeingEvaluated = true;
        symbol.Evaluated = Evaluate(symbol.Value, symbol.Span, depth + 1);
        symbol.IsBeingEvaluated = false;
        symbol.Visit = visit;
        return symbol.Evaluated;
    }

    private void ReportTooDeep(SourceSpan span)
    {
        // One long chain passes the limit many times.
        if (!hasReportedDepth)
        {
            hasReportedDepth = true;
            var message = $"definitions depend on later ones more than {Limits.ExpressionDepth} deep; put them in order";
            diagnostics?.Report(Rules.LimitExceeded, span, message);
        }
    }
}
