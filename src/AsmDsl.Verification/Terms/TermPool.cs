using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Verification.Terms;

/// <summary>Makes the terms of one proof, each once, and leaves out operations whose result is plain from their operands.</summary>
internal sealed class TermPool
{
    private readonly Dictionary<(TermKind Kind, int Width, int A, int B, int C, BigInteger Value), Term> made = [];
    private int count;

    public Term True => field ??= Constant(1, 1);

    public Term False => field ??= Constant(0, 1);

    /// <summary>Whether any term is an unbounded integer, which takes a solver beyond bit-vectors.</summary>
    public bool HasIntegers { get; private set; }

    public Term Constant(BigInteger value, int width) => Make(TermKind.Constant, width, value: width == Bits.Unbounded ? value : value & Ones(width));

    /// <summary>A new variable.</summary>
    public Term Variable(int width) => Make(TermKind.Variable, width, value: count);

    public Term Make(TermKind kind, int width, Term? a = null, Term? b = null, Term? c = null, BigInteger value = default)
    {
        var key = (kind, width, a?.Id ?? 0, b?.Id ?? 0, c?.Id ?? 0, value);
        if (!made.TryGetValue(key, out var term))
        {
            HasIntegers |= width == Bits.Unbounded && kind != TermKind.Constant;
            term = a is null ? null
                : a.IsConstant && b?.IsConstant != false && c is null ? Constant(Evaluate(kind, width, a, b, (int)value), width)
                : Simplify(kind, width, a, b!, c!, (int)value);
            made[key] = term ??= new Term(this, ++count, kind, width, a, b, c, value);
        }

        return term;
    }

    private static BigInteger Ones(int width) => (BigInteger.One << width) - 1;

    private static BigInteger Signed(Term constant) =>
        constant.IsUnbounded || (constant.Value >> (constant.Width - 1)).IsZero ? constant.Value : constant.Value - (BigInteger.One << constant.Width);

    private static BigInteger Evaluate(TermKind kind, int width, Term a, Term? b, int lowBit)
    {
        var (x, y) = (a.Value, b?.Value ?? 0);
        return kind switch
        {
            TermKind.Add => x + y,
            TermKind.Subtract => x - y,
            TermKind.Multiply => x * y,
            >= TermKind.DivideUnsigned and <= TermKind.DivideEuclidean when y.IsZero => 0,
            TermKind.DivideUnsigned => x / y,
            TermKind.DivideSigned => Signed(a) / Signed(b!),
            TermKind.RemainderUnsigned => x % y,
            TermKind.RemainderSigned => Signed(a) % Signed(b!),
            TermKind.DivideEuclidean => (x / y) - ((x % y).Sign < 0 ? y.Sign : 0),
            TermKind.And => x & y,
            TermKind.Or => x | y,
            TermKind.Xor => x ^ y,
            TermKind.Not => ~x,
            TermKind.ShiftLeft => x << (int)BigInteger.Min(y, width),
            TermKind.ShiftRight => x >> (int)BigInteger.Min(y, width),
            TermKind.ShiftRightSigned => Signed(a) >> (int)BigInteger.Min(y, width),
            TermKind.Equal => x == y ? 1 : 0,
            TermKind.LessUnsigned => x < y ? 1 : 0,
            TermKind.LessSigned => Signed(a) < Signed(b!) ? 1 : 0,
            TermKind.Slice => x >> lowBit,
            TermKind.Concat => (x << b!.Width) | y,
            TermKind.SignExtend => Signed(a),
            _ => x,
        };
    }

    private static Term? Simplify(TermKind kind, int width, Term a, Term b, Term c, int lowBit) => kind switch
    {
        TermKind.Not => a.Kind == TermKind.Not ? a.A : null,
        TermKind.Select => Select(a, b, c),
        TermKind.Slice => Slice(a, lowBit, width),
        TermKind.Concat => a.Kind == TermKind.Slice && b.Kind == TermKind.Slice && a.A == b.A && a.Value == b.Value + b.Width ? a.A!.Slice((int)b.Value, width) : null,
        TermKind.SignExtend or TermKind.ToInteger or TermKind.ToBits => null,
        TermKind.Add or TermKind.Multiply or TermKind.And or TermKind.Or or TermKind.Xor or TermKind.Equal when a.IsConstant => b.Apply(kind, a),
        _ => b.IsConstant ? WithConstant(kind, a, b) : WithItself(kind, a, b),
    };

    private static Term? Select(Term condition, Term whenSet, Term whenClear) =>
        condition.IsTrue || whenSet == whenClear ? whenSet
        : condition.IsFalse ? whenClear
        : condition.Kind == TermKind.Not ? condition.A!.Select(whenClear, whenSet)
        : whenSet is { Width: 1, IsConstant: true } && whenClear.IsConstant ? whenSet.IsTrue ? condition : !condition
        : null;

    private static Term? Slice(Term whole, int lowBit, int width) => whole.Kind switch
    {
        _ when width == whole.Width => whole,
        TermKind.Slice => whole.A!.Slice(lowBit + (int)whole.Value, width),
        TermKind.Concat when lowBit >= whole.B!.Width => whole.A!.Slice(lowBit - whole.B.Width, width),
        TermKind.Concat when lowBit + width <= whole.B!.Width => whole.B.Slice(lowBit, width),
        TermKind.SignExtend when lowBit + width <= whole.A!.Width => whole.A.Slice(lowBit, width),
        _ => null,
    };

    private static Term? WithConstant(TermKind kind, Term a, Term b)
    {
        var (isZero, isOnes, shift) = (b.Value.IsZero, !b.IsUnbounded && b.Value == Ones(b.Width), (int)BigInteger.Clamp(b.Value, 0, a.Width));
        return kind switch
        {
            TermKind.Add or TermKind.Or or TermKind.Xor or TermKind.ShiftLeft or TermKind.ShiftRight or TermKind.ShiftRightSigned when isZero => a,
            TermKind.And or TermKind.Multiply when isZero => b,
            TermKind.Multiply when b.Value.IsOne => a,
            TermKind.And when isOnes => a,
            TermKind.Or when isOnes => b,
            TermKind.Xor when isOnes => !a,
            TermKind.Subtract => a + -b,
            TermKind.Add when a is { Kind: TermKind.Add, B.IsConstant: true } => a.A! + (a.B + b),
            TermKind.ShiftLeft or TermKind.ShiftRight when shift == a.Width => a.Like(0),
            TermKind.ShiftLeft => a.Slice(0, a.Width - shift).Concat(a.Pool.Constant(0, shift)),
            TermKind.ShiftRight => a.Slice(shift, a.Width - shift).Resize(a.Width),
            TermKind.Equal when a.Width == 1 => isZero ? !a : a,
            TermKind.Equal when a.Kind == TermKind.Concat && (a.A!.IsConstant || a.B!.IsConstant) =>
                a.A.Is(b.Slice(a.B!.Width, a.A.Width)) & a.B.Is(b.Slice(0, a.B.Width)),
            TermKind.Equal when a is { Kind: TermKind.Select, B.IsConstant: true, C.IsConstant: true } => a.A!.Select(a.B.Is(b), a.C.Is(b)),
            TermKind.LessUnsigned when isZero => a.Pool.False,
            _ => null,
        };
    }

    private static Term? WithItself(TermKind kind, Term a, Term b)
    {
        var isOpposite = (a.Kind == TermKind.Not && a.A == b) || (b.Kind == TermKind.Not && b.A == a);
        return kind switch
        {
            TermKind.And when isOpposite => a.Like(0),
            TermKind.Or when isOpposite => a.Like(-1),
            _ when a != b => null,
            TermKind.And or TermKind.Or => a,
            TermKind.Xor or TermKind.Subtract => a.Like(0),
            TermKind.Equal => a.Pool.True,
            TermKind.LessSigned or TermKind.LessUnsigned => a.Pool.False,
            _ => null,
        };
    }
}
