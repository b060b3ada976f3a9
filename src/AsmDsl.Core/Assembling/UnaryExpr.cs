using System.Numerics;

namespace AsmDsl.Assembling;

/// <summary>A unary operator or a function such as <c>%hi</c>, applied.</summary>
internal sealed class UnaryExpr : Expr
{
    private UnaryExpr(ExprFunction function, Expr operand)
    {
        Function = function;
        Operand = operand;
        Depth = operand.Depth + 1;
    }

    public ExprFunction Function { get; }

    public Expr Operand { get; }

    public override int Depth { get; }

    /// <summary>Applies a function, folding it if the operand is a number.</summary>
    public static Expr Of(ExprFunction function, Expr operand)
    {
        var negates = function == ExprFunction.Negate;
        return operand switch
        {
            NumberExpr { Value: long.MinValue } least when negates => Of(-(BigInteger)least.Value),
            NumberExpr number when !function.IsKept =>
                new NumberExpr(function.Apply(number.Value), negates ? number.Notation : Notation.None),
            LargeNumberExpr large when negates => Of(-large.Value),
            _ when operand == Unknown => Unknown,
            _ => new UnaryExpr(function, operand),
        };
    }
}
