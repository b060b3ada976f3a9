using System.Numerics;

namespace AsmDsl.Assembling;

/// <summary>A number beyond 64 signed bits. It can be negated and stored, but takes no other arithmetic.</summary>
internal sealed class LargeNumberExpr(BigInteger value) : Expr
{
    public BigInteger Value { get; } = value;
}
