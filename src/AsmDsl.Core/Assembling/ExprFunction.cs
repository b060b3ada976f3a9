namespace AsmDsl.Assembling;

/// <summary>A function of one value: a unary operator, or one of a dialect's own, such as <c>%hi</c>.</summary>
internal sealed class ExprFunction(string name, string summary, Func<long, long> apply)
{
    public static readonly ExprFunction Negate = new("-", "The negation of a value.", value => -value);
    public static readonly ExprFunction Complement = new("~", "A value with every bit flipped.", value => ~value);
    public static readonly ExprFunction Not = new("!", "One if a value is zero, otherwise zero.", value => value == 0 ? 1 : 0);

    public string Name { get; } = name;

    public string Summary { get; } = summary;

    /// <summary>Whether it stays in the expression even when applied to a number, because a field must see that it was used.</summary>
    public bool IsKept { get; init; }

    public Func<long, long> Apply { get; } = apply;
}
