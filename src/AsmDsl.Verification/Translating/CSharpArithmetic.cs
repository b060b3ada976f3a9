using System.Linq.Expressions;
using System.Numerics;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

/// <summary>C#'s operators and common functions on integers. Each gives null for what it does not know.</summary>
/// <param name="throwsWhen">Is told for which inputs an operation throws.</param>
internal sealed class CSharpArithmetic(Action<Term> throwsWhen)
{
    private const int MostPower = 1024;

    public static bool Owns(Type? type) =>
        type is not null && (type == typeof(Math) || type == typeof(BitOperations) || NumberType.Of(type) is not null);

    /// <summary>Whether an operation is one on bit patterns.</summary>
    public static bool NeedsBits(Expression node) => node switch
    {
        MethodCallExpression call =>
            call.Method.Name is "PopCount" or "LeadingZeroCount" or "TrailingZeroCount" or "IsPow2" or "RotateLeft" or "RotateRight",
        _ when node.Type == typeof(bool) => false,
        BinaryExpression { NodeType: ExpressionType.LeftShift or ExpressionType.RightShift, Right: not ConstantExpression } => true,
        _ => node.NodeType is ExpressionType.And or ExpressionType.Or or ExpressionType.ExclusiveOr,
    };

    /// <summary>A cast. One from <see cref="BigInteger"/> is always checked.</summary>
    public Number Convert(Number value, NumberType type, bool isChecked)
    {
        if (!isChecked && !value.Type.IsUnbounded)
        {
            return value.To(type);
        }

        throwsWhen(!value.Fits(type));
        return value.Term.IsUnbounded ? value with { Type = type } : value.To(type);
    }

    public Number? Unary(ExpressionType operation, Number a) => operation switch
    {
        ExpressionType.UnaryPlus => a,
        ExpressionType.Negate => Binary(ExpressionType.Subtract, a.Like(0), a),
        ExpressionType.NegateChecked => Binary(ExpressionType.SubtractChecked, a.Like(0), a),
        ExpressionType.Not or ExpressionType.OnesComplement =>
            a with { Term = a.Term.IsUnbounded ? a.Term.Like(a.Type.IsSigned ? -1 : a.Type.Greatest) - a.Term : !a.Term },
        _ => null,
    };

    public Number? Binary(ExpressionType operation, Number a, Number b) => operation switch
    {
        ExpressionType.Add => a.Apply(TermKind.Add, b),
        ExpressionType.Subtract => a.Apply(TermKind.Subtract, b),
        ExpressionType.Multiply => a.Apply(TermKind.Multiply, b),
        ExpressionType.AddChecked => Checked(TermKind.Add, a, b),
        ExpressionType.SubtractChecked => Checked(TermKind.Subtract, a, b),
        ExpressionType.MultiplyChecked => Checked(TermKind.Multiply, a, b),
        ExpressionType.Divide => Divide(a, b).Quotient,
        ExpressionType.Modulo => Divide(a, b).Remainder,
        ExpressionType.And => Masked(a, b) ?? Masked(b, a) ?? Bitwise(TermKind.And, a, b),
        ExpressionType.Or => Bitwise(TermKind.Or, a, b),
        ExpressionType.ExclusiveOr => Bitwise(TermKind.Xor, a, b),
        ExpressionType.LeftShift or ExpressionType.RightShift => Shift(a, b, isLeft: operation == ExpressionType.LeftShift),
        ExpressionType.Equal => Number.Of(a.Is(b)),
        ExpressionType.NotEqual => Number.Of(!a.Is(b)),
        ExpressionType.LessThan => Number.Of(a.Less(b)),
        ExpressionType.GreaterThan => Number.Of(b.Less(a)),
        ExpressionType.LessThanOrEqual => Number.Of(!b.Less(a)),
        ExpressionType.GreaterThanOrEqual => Number.Of(!a.Less(b)),
        _ => null,
    };

    /// <summary>A method or property of a type that this <see cref="Owns"/>, with any receiver as its first argument.</summary>
    public Number? Function(string name, Number[] arguments, NumberType result) => ((name, arguments) switch
    {
        ("Max", [var a, var b]) => Number.Select(a.Less(b), b, a),
        ("Min", [var a, var b]) => Number.Select(a.Less(b), a, b),
        ("Abs", [var a]) => Number.Select(a.IsNegative, Checked(TermKind.Subtract, a.Like(0), a), a),
        ("Sign", [var a]) => Sign(a),
        ("Clamp", [var a, var least, var greatest]) => Clamp(a, least, greatest),
        ("BigMul", [var a, var b]) => a.To(result).Apply(TermKind.Multiply, b.To(result)),
        ("Pow", [var a, { Constant: { Sign: >= 0 } power }]) when power <= MostPower =>
            Enumerable.Repeat(a, (int)power).Aggregate(a.Like(1), (product, factor) => product.Apply(TermKind.Multiply, factor)),
        ("IsZero", [var a]) => Number.Of(a.Term.IsZero),
        ("IsEven" or "IsEvenInteger", [var a]) => Number.Of(!IsOdd(a)),
        ("IsOddInteger", [var a]) => Number.Of(IsOdd(a)),
        (nameof(char.IsAscii), [var a]) => Number.Of(a.IsBetween(0, 127)),
        (nameof(char.IsAsciiDigit), [var a]) => Number.Of(a.IsBetween('0', '9')),
        (nameof(char.IsAsciiLetterLower), [var a]) => Number.Of(a.IsBetween('a', 'z')),
        (nameof(char.IsAsciiLetterUpper), [var a]) => Number.Of(a.IsBetween('A', 'Z')),
        (_, [{ Type.IsUnbounded: false } a, .. var rest]) => OnBits(name, a, rest),
        _ => null,
    })?.To(result);

    private static Number? OnBits(string name, Number value, Number[] rest)
    {
        var bits = value.Pattern;
        var width = value.Type.Width;
        var positions = Enumerable.Range(0, width);
        return (name, rest) switch
        {
            ("PopCount", []) => new Number(PopCount(bits), value.Type),
            ("LeadingZeroCount", []) => Count(positions, position => width - 1 - position),
            ("TrailingZeroCount", []) => Count(positions.Reverse(), position => position),
            ("IsPow2", []) => Number.Of(value.Like(0).Less(value) & (bits & (bits - bits.Like(1))).IsZero),
            ("RotateLeft", [var count]) => Rotate(count.Extend(width)),
            ("RotateRight", [var count]) => Rotate(-count.Extend(width)),
            _ => null,
        };

        // The last position whose bit is set decides.
        Number Count(IEnumerable<int> order, Func<int, int> count)
        {
            var result = bits.Like(width);
            foreach (var position in order)
            {
                result = bits.Slice(position, 1).Select(bits.Like(count(position)), result);
            }

            return new Number(result, value.Type);
        }

        Number Rotate(Term left)
        {
            var high = bits.Shift(TermKind.ShiftLeft, left & bits.Like(width - 1));
            var low = bits.Shift(TermKind.ShiftRight, -left & bits.Like(width - 1));
            return new Number(high | low, value.Type);
        }
    }

    /// <summary>Adds the two halves' counts, in no more bits than each sum needs.</summary>
    private static Term PopCount(Term bits)
    {
        return Sum(bits).Resize(bits.Width);

        static Term Sum(Term part)
        {
            if (part.Width == 1)
            {
                return part;
            }

            var low = Sum(part.Slice(0, part.Width / 2));
            var high = Sum(part.Slice(part.Width / 2, part.Width / 2));
            return low.Resize(low.Width + 1) + high.Resize(low.Width + 1);
        }
    }

    private static Term IsOdd(Number a) => a.Term.IsUnbounded ? !Masked(a, a.Like(1))!.Term.IsZero : a.Term.Slice(0, 1);

    private static Number Sign(Number a)
    {
        var one = a.Term.Pool.Constant(1, a.Term.IsUnbounded ? a.Term.Width : NumberType.Int.Width);
        return new Number(a.IsNegative.Select(-one, a.Term.IsZero.Select(one.Like(0), one)), NumberType.Int);
    }

    /// <summary>The low bits of a value that is held as an integer, as a remainder.</summary>
    private static Number? Masked(Number a, Number mask) => a.Term.IsUnbounded && mask.Constant + 1 is { IsPowerOfTwo: true } modulus
        ? a with { Term = a.Term - (a.Term.DivideFloor(a.Term.Like(modulus)) * a.Term.Like(modulus)) }
        : null;

    private static Number? Bitwise(TermKind operation, Number a, Number b) =>
        a.Type.IsUnbounded ? null : a with { Term = a.Pattern.Apply(operation, b.Pattern) };

    private static Number? Shift(Number a, Number count, bool isLeft)
    {
        var constantCount = a.Type.IsUnbounded ? count.Constant : count.Constant & (a.Type.Width - 1);
        if (a.Term.IsUnbounded && constantCount is { Sign: >= 0 } places && places <= MostPower)
        {
            var factor = a.Term.Like(BigInteger.One << (int)places);
            return isLeft ? new Number(a.Term * factor, NumberType.Unbounded).To(a.Type) : a with { Term = a.Term.DivideFloor(factor) };
        }

        if (a.Type.IsUnbounded)
        {
            return null;
        }

        var right = a.Type.IsSigned ? TermKind.ShiftRightSigned : TermKind.ShiftRight;
        return a with { Term = a.Pattern.Shift(isLeft ? TermKind.ShiftLeft : right, count.Pattern & count.Pattern.Like(a.Type.Width - 1)) };
    }

    private Number Checked(TermKind operation, Number a, Number b)
    {
        var exact = a.Exactly(operation, b);
        throwsWhen(!exact.Fits(a.Type));
        return exact.Term.IsUnbounded ? exact with { Type = a.Type } : a.Apply(operation, b);
    }

    /// <summary>The least value divided by -1 throws, whether checked or not, and so does its remainder.</summary>
    private (Number Quotient, Number Remainder) Divide(Number a, Number b)
    {
        throwsWhen(b.Term.IsZero);
        if (a.Type is { IsSigned: true, IsUnbounded: false })
        {
            throwsWhen(a.Is(a.Like(a.Type.Least)) & b.Is(b.Like(-1)));
        }

        return a.Divide(b);
    }

    private Number Clamp(Number a, Number least, Number greatest)
    {
        throwsWhen(greatest.Less(least));
        return Number.Select(a.Less(least), least, Number.Select(greatest.Less(a), greatest, a));
    }
}
