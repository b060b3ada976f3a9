using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.M68000;

/// <summary>The operators of expressions, whose results wrap at 32 bits.</summary>
internal static class MotorolaOperators
{
    private static readonly ExprOperator Add = ExprOperator.Add.Then(Wrap);

    /// <summary>Operators that take each number as it is written, so that <c>$FFFFFFF0/2</c> is positive.</summary>
    public static OperatorSyntax[] Exact =>
        Table(ExprOperator.Multiply, ExprOperator.Divide, ExprOperator.Remainder, ExprOperator.ShiftLeft, ExprOperator.ShiftRight);

    /// <summary>EASy68K's operators. Division is signed, a shift right brings in zeros, and a shift count has five bits.</summary>
    public static OperatorSyntax[] Easy => Table(
        Signed(ExprOperator.Multiply),
        Signed(ExprOperator.Divide),
        Signed(ExprOperator.Remainder),
        new ExprOperator("<<", (a, b) => (uint)a << (int)b),
        new ExprOperator(">>", (a, b) => (uint)a >> (int)b));

    /// <summary>Makes an expression wrap even if the last thing done in it is <c>-</c> or <c>~</c>.</summary>
    public static Expr? WrapUnary(Expr? value) =>
        value is UnaryExpr or NumberExpr { Value: < int.MinValue and >= ~(long)uint.MaxValue }
            ? BinaryExpr.Of(Add, value, NumberExpr.Zero, default)
            : value;

    // A number that fits 32 bits, signed or not, stays as it is.
    private static long Wrap(long number) => number is >= int.MinValue and <= uint.MaxValue ? number : (int)number;

    private static ExprOperator Signed(ExprOperator op) => new(op.Name, (a, b) => op.TryApply((int)a, (int)b));

    // Shifts bind tightest, and the bitwise operators tighter than multiplication.
    private static OperatorSyntax[] Table(
        ExprOperator multiply, ExprOperator divide, ExprOperator remainder, ExprOperator shiftLeft, ExprOperator shiftRight) =>
    [
        new("+", 1, Add), new("-", 1, ExprOperator.Subtract.Then(Wrap)),
        new("*", 2, multiply.Then(Wrap)), new("/", 2, divide.Then(Wrap)), new("\\", 2, remainder),
        new("&", 3, ExprOperator.And.Then(Wrap)), new("^", 3, ExprOperator.Xor.Then(Wrap)),
        new("!", 3, ExprOperator.Or.Then(Wrap)), new("|", 3, ExprOperator.Or.Then(Wrap)),
        new("<<", 4, shiftLeft.Then(Wrap)), new(">>", 4, shiftRight),
    ];
}
