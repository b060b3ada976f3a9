using System.Numerics;

namespace AsmDsl.Assembling;

/// <summary>An expression in an operand. Binding replaces its names by numbers, places and symbols.</summary>
internal abstract class Expr
{
    /// <summary>A value that cannot be known: after an error, or in C# that analysis cannot follow. Nothing is reported about it.</summary>
    public static readonly Expr Unknown = new Marker();

    /// <summary>The address of the statement.</summary>
    public static readonly Expr Here = new Marker();

    /// <summary>The height of the tree.</summary>
    public virtual int Depth => 1;

    public static Expr operator +(Expr left, Expr right) => BinaryExpr.Of(ExprOperator.Add, left, right, default);

    public static Expr operator -(Expr left, Expr right) => BinaryExpr.Of(ExprOperator.Subtract, left, right, default);

    public static Expr Of(BigInteger value, bool isBitPattern = false)
    {
        if (value < long.MinValue || value > long.MaxValue)
        {
            return new LargeNumberExpr(value);
        }

        return new NumberExpr((long)value, isBitPattern ? Notation.BitPattern : Notation.Decimal);
    }

    private sealed class Marker : Expr;
}
