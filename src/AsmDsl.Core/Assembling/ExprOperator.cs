namespace AsmDsl.Assembling;

/// <summary>A binary operator on 64-bit values. It gives no value when it would overflow or divide by zero.</summary>
internal sealed class ExprOperator(string name, Func<long, long, long?> apply)
{
    public static readonly ExprOperator Add = new("+", TryAdd);
    public static readonly ExprOperator Subtract = new("-", TrySubtract);
    public static readonly ExprOperator Multiply = new("*", (a, b) => Math.Abs((double)a * b) < long.MaxValue ? a * b : null);
    public static readonly ExprOperator Divide = new("/", TryDivide);
    public static readonly ExprOperator Remainder = new("%", TryRemainder);
    public static readonly ExprOperator ShiftLeft = new("<<", TryShiftLeft);
    public static readonly ExprOperator ShiftRight = new(">>", (a, b) => b >= 0 ? a >> (int)Math.Min(b, 63) : null);
    public static readonly ExprOperator And = new("&", (a, b) => a & b);
    public static readonly ExprOperator Or = new("|", (a, b) => a | b);
    public static readonly ExprOperator Xor = new("^", (a, b) => a ^ b);

    public string Name { get; } = name;

    /// <summary>The operator that this one is made from by <see cref="Then"/>, or else itself.</summary>
    public ExprOperator Plain { get => field ?? this; private init; }

    public bool IsAdditive => Plain == Add || Plain == Subtract;

    /// <summary>The same operator with its result adjusted, as by an assembler whose numbers wrap.</summary>
    public ExprOperator Then(Func<long, long> adjust) =>
        new(Name, (a, b) => apply(a, b) is { } result ? adjust(result) : null) { Plain = Plain };

    public long? TryApply(long left, long right) => apply(left, right);

    private static long? TryAdd(long a, long b)
    {
        var sum = a + b;
        var overflows = ((a ^ sum) & (b ^ sum)) < 0;
        return overflows ? null : sum;
    }

    private static long? TrySubtract(long a, long b)
    {
        var difference = a - b;
        var overflows = ((a ^ b) & (a ^ difference)) < 0;
        return overflows ? null : difference;
    }

    private static long? TryDivide(long a, long b) => b switch
    {
        0 => null,
        -1 when a == long.MinValue => null,
        _ => a / b,
    };

    private static long? TryRemainder(long a, long b) => b switch
    {
        0 => null,
        -1 => 0, // The host would throw for the least number.
        _ => a % b,
    };

    private static long? TryShiftLeft(long value, long count)
    {
        if (count is < 0 or >= 64)
        {
            return null;
        }

        var shifted = value << (int)count;
        var losesBits = shifted >> (int)count != value;
        return losesBits ? null : shifted;
    }
}
