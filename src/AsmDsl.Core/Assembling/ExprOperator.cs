namespace AsmDsl.Assembling;

/// <summary>A function of one value: a unary operator, or one of a dialect's own, such as <c>%hi</c>.</summary>
internal sealed class ExprFunction(string name, string summary, Func<long, long> apply)
{
    public static readonly ExprFunction Negate = new("-", "The negation of a value.", value => -value);
    public static readonly ExprFunction Complement = new("~", "A value with every bit flipped.", value => ~value);
    public static readonly ExprFunction Not = new("!", "One if a value is zero, otherwise zero.", value => value == 0 ? 1 : 0);

    public string Name { get; } = name;

    public string Summary { get; } = summary;

    public Func<long, long> Apply { get; } = apply;
}

/// <summary>A binary operator on 64-bit values. It gives no value when it would overflow or divide by zero.</summary>
internal sealed class ExprOperator(string name, Func<long, long, long?> apply)
{
    public static readonly ExprOperator Add = new("+", (a, b) => ((a ^ (a + b)) & (b ^ (a + b))) < 0 ? null : a + b);
    public static readonly ExprOperator Subtract = new("-", (a, b) => ((a ^ b) & (a ^ (a - b))) < 0 ? null : a - b);
    public static readonly ExprOperator Multiply = new("*", (a, b) => Math.Abs((double)a * b) < long.MaxValue ? a * b : null);
    public static readonly ExprOperator Divide = new("/", (a, b) => b == 0 || (b == -1 && a == long.MinValue) ? null : a / b);
    public static readonly ExprOperator Remainder = new("%", (a, b) => b == 0 ? null : b == -1 ? 0 : a % b);
    public static readonly ExprOperator ShiftLeft = new("<<", (a, b) => b is >= 0 and < 64 && a << (int)b >> (int)b == a ? a << (int)b : null);
    public static readonly ExprOperator ShiftRight = new(">>", (a, b) => b >= 0 ? a >> (int)Math.Min(b, 63) : null);
    public static readonly ExprOperator And = new("&", (a, b) => a & b);
    public static readonly ExprOperator Or = new("|", (a, b) => a | b);
    public static readonly ExprOperator Xor = new("^", (a, b) => a ^ b);

    public string Name { get; } = name;

    public bool IsAdditive => this == Add || this == Subtract;

    public long? TryApply(long left, long right) => apply(left, right);
}
