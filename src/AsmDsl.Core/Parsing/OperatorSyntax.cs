using AsmDsl.Assembling;

namespace AsmDsl.Parsing;

/// <summary>How a binary operator is spelled, and how tightly it binds. In a list, a spelling comes before its own prefixes.</summary>
internal sealed record OperatorSyntax(string Text, int Precedence, ExprOperator Operator)
{
    /// <summary>C's operators, in which a comparison gives 1 or 0.</summary>
    public static readonly OperatorSyntax[] C =
    [
        new("+", 9, ExprOperator.Add), new("-", 9, ExprOperator.Subtract),
        new("*", 10, ExprOperator.Multiply), new("/", 10, ExprOperator.Divide), new("%", 10, ExprOperator.Remainder),
        new("<<", 8, ExprOperator.ShiftLeft), new(">>", 8, ExprOperator.ShiftRight),
        .. Comparisons(ordering: 7, equality: 6, truth: 1),
        .. Logical(both: 2, either: 1),
        new("&", 5, ExprOperator.And), new("^", 4, ExprOperator.Xor), new("|", 3, ExprOperator.Or),
    ];

    /// <summary>GNU as's: shifts rank with multiplication, and the bitwise operators bind tighter than addition.</summary>
    public static readonly OperatorSyntax[] Gnu =
    [
        new("+", 4, ExprOperator.Add), new("-", 4, ExprOperator.Subtract),
        new("*", 6, ExprOperator.Multiply), new("/", 6, ExprOperator.Divide), new("%", 6, ExprOperator.Remainder),
        new("<<", 6, ExprOperator.ShiftLeft), new(">>", 6, ExprOperator.ShiftRight),
        .. Comparisons(ordering: 3, equality: 3, truth: -1),
        .. Logical(both: 2, either: 1),
        new("&", 5, ExprOperator.And), new("^", 5, ExprOperator.Xor), new("|", 5, ExprOperator.Or),
    ];

    public static OperatorSyntax[] Comparisons(int ordering, int equality, long truth) =>
    [
        Test("==", equality, truth, (a, b) => a == b),
        Test("!=", equality, truth, (a, b) => a != b),
        Test("<>", equality, truth, (a, b) => a != b),
        Test("<=", ordering, truth, (a, b) => a <= b),
        Test(">=", ordering, truth, (a, b) => a >= b),
        Test("<", ordering, truth, (a, b) => a < b),
        Test(">", ordering, truth, (a, b) => a > b),
    ];

    public static OperatorSyntax[] Logical(int both, int either) =>
    [
        Test("&&", both, 1, (a, b) => a != 0 && b != 0),
        Test("||", either, 1, (a, b) => a != 0 || b != 0),
    ];

    private static OperatorSyntax Test(string text, int precedence, long truth, Func<long, long, bool> holds) =>
        new(text, precedence, new ExprOperator(text, (a, b) => holds(a, b) ? truth : 0));
}
