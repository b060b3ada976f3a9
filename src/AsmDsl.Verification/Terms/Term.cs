using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Verification.Terms;

/// <summary>
/// A value that may depend on a claim's inputs: some bits, or an unbounded integer. One bit is also a truth value.
/// Terms of one pool that are built alike are the same object.
/// </summary>
internal sealed class Term(TermPool pool, int id, TermKind kind, int width, Term? a, Term? b, Term? c, BigInteger value)
{
    public TermPool Pool { get; } = pool;

    public int Id { get; } = id;

    public TermKind Kind { get; } = kind;

    /// <summary>The number of bits, or <see cref="Bits.Unbounded"/>.</summary>
    public int Width { get; } = width;

    public Term? A { get; } = a;

    public Term? B { get; } = b;

    public Term? C { get; } = c;

    /// <summary>A constant's value, which for bits is not negative; or a variable's number.</summary>
    public BigInteger Value { get; } = value;

    /// <summary>The length of the longest chain of operands below it.</summary>
    public int Height { get; } = a is null ? 0 : 1 + Math.Max(a.Height, Math.Max(b?.Height ?? 0, c?.Height ?? 0));

    public bool IsConstant => Kind == TermKind.Constant;

    public bool IsUnbounded => Width == Bits.Unbounded;

    public bool IsFalse => IsConstant && Value.IsZero;

    public bool IsTrue => IsConstant && !Value.IsZero;

    public Term IsZero => Is(Like(0));

    public Term IsNegative => IsUnbounded ? LessSigned(Like(0)) : Slice(Width - 1, 1);

    public static Term operator +(Term a, Term b) => a.Apply(TermKind.Add, b);

    public static Term operator -(Term a, Term b) => a.Apply(TermKind.Subtract, b);

    public static Term operator -(Term a) => a.Like(0) - a;

    public static Term operator *(Term a, Term b) => a.Apply(TermKind.Multiply, b);

    public static Term operator &(Term a, Term b) => a.Apply(TermKind.And, b);

    public static Term operator |(Term a, Term b) => a.Apply(TermKind.Or, b);

    public static Term operator ^(Term a, Term b) => a.Apply(TermKind.Xor, b);

    /// <summary>Flips every bit.</summary>
    public static Term operator !(Term a) => a.Pool.Make(TermKind.Not, a.Width, a);

    /// <summary>Some terms and all below them, operands first, short of those that are already known.</summary>
    public static IEnumerable<Term> PartsOf(IEnumerable<Term> terms, Func<Term, bool> isKnown)
    {
        var parts = new HashSet<Term>();
        var waiting = new Stack<Term?>(terms);
        while (waiting.TryPop(out var term))
        {
            if (term is not null && !isKnown(term) && parts.Add(term))
            {
                waiting.Push(term.A);
                waiting.Push(term.B);
                waiting.Push(term.C);
            }
        }

        return parts.OrderBy(term => (term.Height, term.Id));
    }

    /// <summary>A constant of the same width.</summary>
    public Term Like(BigInteger constant) => Pool.Constant(constant, Width);

    public Term Apply(TermKind operation, Term other)
    {
        if (other.Width != Width)
        {
            throw new InvalidOperationException($"{operation} is given {Width} bits and {other.Width} bits.");
        }

        var isComparison = operation is TermKind.Equal or TermKind.LessSigned or TermKind.LessUnsigned;
        return Pool.Make(operation, isComparison ? 1 : Width, this, other);
    }

    public Term Is(Term other) => Apply(TermKind.Equal, other);

    public Term LessSigned(Term other) => Apply(TermKind.LessSigned, other);

    public Term LessUnsigned(Term other) => Apply(TermKind.LessUnsigned, other);

    public Term Select(Term whenSet, Term whenClear) => Pool.Make(TermKind.Select, whenSet.Width, this, whenSet, whenClear);

    public Term Slice(int lowBit, int count) => Pool.Make(TermKind.Slice, count, this, value: lowBit);

    /// <summary>These bits, followed by less significant ones.</summary>
    public Term Concat(Term low) => Pool.Make(TermKind.Concat, Width + low.Width, this, low);

    /// <summary>Cuts or extends to a width. Either width may be unbounded.</summary>
    public Term Resize(int target, bool isSigned = false)
    {
        if (target == Width)
        {
            return this;
        }

        if (IsUnbounded || target == Bits.Unbounded)
        {
            return CrossSorts(target, isSigned);
        }

        if (target < Width)
        {
            return Slice(0, target);
        }

        return isSigned ? Pool.Make(TermKind.SignExtend, target, this) : Pool.Constant(0, target - Width).Concat(this);
    }

    /// <summary>Shifts by a count of any width. A count of the width or more shifts everything out.</summary>
    public Term Shift(TermKind direction, Term count)
    {
        var amount = count.Width <= Width
            ? count.Resize(Width)
            : count.LessUnsigned(count.Like(Width)).Select(count.Resize(Width), Like(Width));
        return Apply(direction, amount);
    }

    /// <summary>Divides unbounded integers, rounding down.</summary>
    public Term DivideFloor(Term divisor) =>
        divisor.IsNegative.Select((-this).Apply(TermKind.DivideEuclidean, -divisor), Apply(TermKind.DivideEuclidean, divisor));

    /// <summary>Turns bits into an unbounded integer, or one of those into bits.</summary>
    private Term CrossSorts(int target, bool isSigned)
    {
        // Solvers are slow to cross, so a choice among constants crosses piece by piece.
        if (Kind == TermKind.Select && (B!.IsConstant || C!.IsConstant))
        {
            return A!.Select(B.Resize(target, isSigned), C!.Resize(target, isSigned));
        }

        if (IsUnbounded)
        {
            return Pool.Make(TermKind.ToBits, target, this);
        }

        var natural = Width == 1 ? Select(Pool.Constant(1, target), Pool.Constant(0, target)) : Pool.Make(TermKind.ToInteger, target, this);
        return isSigned ? IsNegative.Select(natural - natural.Like(BigInteger.One << Width), natural) : natural;
    }
}
