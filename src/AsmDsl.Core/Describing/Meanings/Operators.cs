using System.Numerics;
using AsmDsl.Describing.Reading;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

/// <summary>The operators that always work out both of their operands.</summary>
internal static class Operators
{
    private static readonly FaultSite DivideByZero = new(FaultKind.DivideByZero, _ => "division by zero");

    public static Typed Unary(Node node, Typed operand) => node.Token.Text switch
    {
        "!" => Widths.AsCondition(operand, node.Parts[0]).Then(1, value => !value),
        "~" => operand.Then(operand.Width, value => ~value),
        _ when operand.Width == 1 => Unary(node, operand.Extended(isSigned: false)),
        _ => operand.Then(operand.Width, value => -value),
    };

    public static Typed Binary(Node node, Typed left, Typed right) => node.Token.Text switch
    {
        "+" => Matched(node, left, right, OpKind.Add),
        "-" => Matched(node, left, right, OpKind.Subtract),
        "*" => Matched(node, left, right, OpKind.Multiply) with { IsFullProduct = IsFullProduct(left, right) },
        "&" => Matched(node, left, right, OpKind.And),
        "|" => Matched(node, left, right, OpKind.Or),
        "^" => Matched(node, left, right, OpKind.Xor),
        "==" => Matched(node, left, right, OpKind.Equal),
        "!=" => Matched(node, left, right, OpKind.Equal).Then(1, equal => !equal),
        "<<" or ">>" => Shift(node, left.Width == 1 ? left.Extended(isSigned: false) : left, right),
        "/" or "%" => Divide(node, Widths.AsNumber(left, node.Parts[0]), Widths.AsNumber(right, node.Parts[1])),
        _ => Compare(node.Token.Text, Widths.AsNumber(left, node.Parts[0]), Widths.AsNumber(right, node.Parts[1])),
    };

    private static Typed Matched(Node node, Typed left, Typed right, OpKind kind)
    {
        var isArithmetic = kind is OpKind.Add or OpKind.Subtract or OpKind.Multiply;
        var (a, b) = Widths.Match(left, node.Parts[0], right, node.Parts[1], isArithmetic);
        return a.With(b, kind == OpKind.Equal ? 1 : a.Width, (x, y) => Folding.Binary(kind, x, y));
    }

    private static Typed Shift(Node node, Typed value, Typed count)
    {
        var keepsSign = value.IsNumber && !FillsAllBits(value) && !value.IsFullProduct;
        var rightKind = keepsSign ? OpKind.ShiftRightSigned : OpKind.ShiftRight;
        var kind = node.Token.Text == "<<" ? OpKind.ShiftLeft : rightKind;
        return value.With(count, value.Width, (x, n) => Folding.Shift(kind, x, n));
    }

    private static Typed Divide(Node node, Typed dividend, Typed divisor)
    {
        var kind = (node.Token.Text, AreUnsigned(dividend, divisor)) switch
        {
            ("/", true) => OpKind.DivideUnsigned,
            ("/", false) => OpKind.DivideSigned,
            (_, true) => OpKind.RemainderUnsigned,
            _ => OpKind.RemainderSigned,
        };
        if (divisor.Constant is { } constant)
        {
            return constant == 0
                ? throw DescriptionException.Impossible(node.Parts[1].Span, "this divides by zero")
                : dividend.With(divisor, Typed.NumberWidth, (x, y) => Folding.Binary(kind, x, y));
        }

        return new Typed(Typed.NumberWidth, frame =>
        {
            var x = dividend.Lift(frame);
            var y = divisor.Lift(frame);
            frame.Builder.FaultIf(y.IsZero, DivideByZero);
            return Folding.Binary(kind, x, y);
        });
    }

    private static Typed Compare(string symbol, Typed left, Typed right)
    {
        var isSigned = !AreUnsigned(left, right);
        if ((left.Source ?? right.Source) is var (bits, bitsAreSigned) && bits.Extended(bitsAreSigned).Range is { } range
            && IsWithin(left, range) && IsWithin(right, range))
        {
            left = left.Cut(bits.Width);
            right = right.Cut(bits.Width);
            isSigned = bitsAreSigned;
        }

        var less = isSigned ? OpKind.LessSigned : OpKind.LessUnsigned;
        return left.With(right, 1, (x, y) => symbol switch
        {
            "<" => Folding.Binary(less, x, y),
            ">" => Folding.Binary(less, y, x),
            "<=" => !Folding.Binary(less, y, x),
            _ => !Folding.Binary(less, x, y),
        });
    }

    private static bool IsWithin(Typed number, (long Least, long Greatest) range) =>
        number.Range is var (least, greatest) && least >= range.Least && greatest <= range.Greatest;

    private static bool IsFullProduct(Typed left, Typed right) =>
        left.Range is ( >= 0, var a) && right.Range is ( >= 0, var b) && (BigInteger)a * b is var greatest
        && greatest > long.MaxValue && greatest <= ulong.MaxValue;

    /// <summary>Whether two numbers must be compared or divided without a sign.</summary>
    private static bool AreUnsigned(Typed left, Typed right) =>
        FillsAllBits(left) || FillsAllBits(right)
        || ((left.IsFullProduct || right.IsFullProduct) && IsNeverNegative(left) && IsNeverNegative(right));

    private static bool IsNeverNegative(Typed number) => number.IsFullProduct || number.Range is ( >= 0, _);

    /// <summary>Whether a number is 64 unsigned bits, so that its top bit is no sign.</summary>
    private static bool FillsAllBits(Typed number) => number.Source is ({ Width: Bits.MaxWidth }, false);
}
