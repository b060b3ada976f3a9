using AsmDsl.Describing.Reading;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Meanings;

/// <summary>The rules by which values of different types meet, and what is said when they cannot.</summary>
internal static class Widths
{
    public static string Describe(int width) => width == 1 ? "1 bit" : $"{width} bits";

    /// <summary>A value as so many bits, for the place or value that is written as <paramref name="other"/>.</summary>
    public static Typed Fit(Typed value, Node node, int width, string other)
    {
        if (value.Width == width)
        {
            return value;
        }

        if (value.Width > 1 && value.Width < width)
        {
            throw Disagree($"has {Describe(value.Width)}", $"extend it with signed({node}) or unsigned({node})");
        }

        if (value.Width > width)
        {
            throw Disagree($"has {Describe(value.Width)}", CutAdvice());
        }

        if (value.Range is var (least, greatest) && !Holds(width, least, greatest))
        {
            var range = least == greatest
                ? $"is {Numerals.Decimal(least)}"
                : $"can be {Numerals.Decimal(least)} to {Numerals.Decimal(greatest)}";
            throw Disagree(range, CutAdvice());
        }

        return value.Cut(width);

        string CutAdvice()
        {
            var whole = node.Kind is NodeKind.Binary or NodeKind.Unary or NodeKind.Choice ? $"({node})" : node.ToString();
            return width == 1 ? $"compare it, as in {whole} != 0, or take one bit with {whole}[0]" : $"cut it with {whole}[{width - 1}:0]";
        }

        DescriptionException Disagree(string fact, string advice) =>
            DescriptionException.Widths(node.Span, $"'{node}' {fact}, but {other} has {Describe(width)}; {advice}");
    }

    /// <summary>Two values as one type. With <paramref name="isArithmetic"/>, single bits count as numbers even in pairs.</summary>
    public static (Typed Left, Typed Right) Match(Typed left, Node leftNode, Typed right, Node rightNode, bool isArithmetic)
    {
        var width = Math.Max(left.Width, right.Width);
        if (width > 1)
        {
            return (Fit(left, leftNode, width, $"'{rightNode}'"), Fit(right, rightNode, width, $"'{leftNode}'"));
        }

        var staysOneBit = width == 1 && !isArithmetic && IsBit(left) && IsBit(right);
        return staysOneBit ? (left.Cut(1), right.Cut(1)) : (AsNumber(left, leftNode), AsNumber(right, rightNode));
    }

    /// <summary>A value for an operation that depends on its sign.</summary>
    public static Typed AsNumber(Typed value, Node node) => value.Width switch
    {
        Typed.NumberWidth => value,
        1 => value.Extended(isSigned: false),
        _ when Pitfalls.IsArithmetic(node) => throw DescriptionException.Widths(
            node.Span,
            $"'{node}' wraps at {Describe(value.Width)}, and a number is needed here; write signed({node}) or unsigned({node}), "
                + $"or to keep a carry, make numbers first, as in unsigned(a) {node.Token.Text} unsigned(b)"),
        _ => throw DescriptionException.Widths(
            node.Span,
            $"'{node}' is {Describe(value.Width)} with no sign, and a number is needed here; write signed({node}) or unsigned({node})"),
    };

    public static Typed AsBits(Typed value, Node node) => value.IsNumber
        ? throw DescriptionException.Widths(node.Span, $"'{node}' is a number, which has no width; give it one, as in bits({node}, 8)")
        : value;

    public static Typed AsCondition(Typed value, Node node) => IsBit(value)
        ? value.Cut(1)
        : throw DescriptionException.Widths(node.Span, $"a condition is one bit, and '{node}' is more; compare it, as in {node} != 0");

    private static bool IsBit(Typed value) => value.Width == 1 || value.Range is ( >= 0, <= 1);

    private static bool Holds(int width, long least, long greatest) =>
        width >= Bits.MaxWidth || (least >= -1L << (width - 1) && greatest <= (long)Bits.Mask(width));
}
