namespace AsmDsl.Assembling;

/// <summary>A number.</summary>
internal class NumberExpr(long value, Notation notation = Notation.None) : Expr
{
    public static readonly NumberExpr Zero = new(0);
    public static readonly NumberExpr One = new(1);

    public long Value { get; } = value;

    public Notation Notation { get; } = notation;
}
