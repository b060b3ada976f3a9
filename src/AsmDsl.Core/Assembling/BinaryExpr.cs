using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>A binary operator, applied.</summary>
internal sealed class BinaryExpr : Expr
{
    private BinaryExpr(ExprOperator op, Expr left, Expr right, SourceSpan span)
    {
        Operator = op;
        Left = left;
        Right = right;
        Span = span;
        Depth = Math.Max(left.Depth, right.Depth) + 1;
    }

    public ExprOperator Operator { get; }

    public Expr Left { get; }

    public Expr Right { get; }

    public SourceSpan Span { get; }

    public override int Depth { get; }

    /// <summary>Applies an operator, folding what can be folded. An operation that fails is kept, for evaluation to report.</summary>
    public static Expr Of(ExprOperator op, Expr left, Expr right, SourceSpan span)
    {
        if (left == Unknown || right == Unknown)
        {
            return Unknown;
        }

        return Fold(op, left, right) ?? new BinaryExpr(op, left, right, span);
    }

    private static Expr? Fold(ExprOperator op, Expr left, Expr right) => (left, right) switch
    {
        (NumberExpr a, NumberExpr b) => op.TryApply(a.Value, b.Value) is { } value ? new NumberExpr(value) : null,
        (PlaceExpr place, NumberExpr distance) when op.IsAdditive => Move(place, op, distance),
        (NumberExpr distance, PlaceExpr place) when op.Plain == ExprOperator.Add => Move(place, op, distance),
        (PlaceExpr a, PlaceExpr b) when op.Plain == ExprOperator.Subtract && a.Section == b.Section =>
            new NumberExpr(a.Offset - b.Offset),
        _ => null,
    };

    private static PlaceExpr? Move(PlaceExpr place, ExprOperator op, NumberExpr distance) =>
        op.TryApply(place.Offset, distance.Value) is { } offset ? new PlaceExpr(place.Section, offset) : null;
}
