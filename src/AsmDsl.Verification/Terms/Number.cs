using System.Numerics;
using AsmDsl.Semantics;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification.Terms;

/// <summary>
/// A C# integer or truth value. Its term is either the type's bits or, beside a machine of unbounded integers, the value itself,
/// because solvers are slow to cross between the two. Arithmetic wraps; whether C# would throw is a separate question.
/// </summary>
internal sealed record Number(Term Term, NumberType Type)
{
    public Term Integer => Term.Resize(Bits.Unbounded, Type.IsSigned);

    public Term Pattern => Extend(Type.Width);

    public Term IsNegative => Type.IsSigned ? Term.IsNegative : Term.Pool.False;

    public BigInteger? Constant => Term.IsConstant ? Type.Wrap(Term.Value) : null;

    public static Number Of(Term truth) => new(truth, NumberType.Bool);

    public static Number Select(Term condition, Number whenSet, Number whenClear)
    {
        var (a, b) = Align(whenSet, whenClear, whenSet.Type.Width);
        return new Number(condition.Select(a, b), whenSet.Type);
    }

    public Number Like(BigInteger value) => new(Term.Like(value), Type);

    /// <summary>The value in so many bits, cut or extended by its sign.</summary>
    public Term Extend(int width) => Term.Resize(width, Type.IsSigned);

    public Term Is(Number other) => Compare(TermKind.Equal, other);

    public Term Less(Number other) => Compare(TermKind.LessSigned, other);

    public Term IsBetween(BigInteger least, BigInteger greatest)
    {
        if (!Type.IsUnbounded)
        {
            (least, greatest) = (BigInteger.Max(least, Type.Least), BigInteger.Min(greatest, Type.Greatest));
        }

        var below = !Type.IsUnbounded && least == Type.Least ? Term.Pool.False : Less(Like(least));
        var above = !Type.IsUnbounded && greatest == Type.Greatest ? Term.Pool.False : Like(greatest).Less(this);
        return !(below | above);
    }

    public Term Fits(NumberType type) => type.Includes(Type) ? Term.Pool.True : IsBetween(type.Least, type.Greatest);

    /// <summary>An unchecked cast.</summary>
    public Number To(NumberType type)
    {
        if (!Term.IsUnbounded || type.Includes(Type))
        {
            return new Number(Term.IsUnbounded ? Term : Extend(type.Width), type);
        }

        var modulus = Term.Like(BigInteger.One << type.Width);
        return new Number(Fits(type).Select(Term, Term - ((Term - Term.Like(type.Least)).DivideFloor(modulus) * modulus)), type);
    }

    /// <summary>Adds, subtracts or multiplies, wrapping.</summary>
    public Number Apply(TermKind operation, Number other)
    {
        var (a, b) = Align(this, other, Type.Width);
        return a.IsUnbounded ? Exactly(operation, other).To(Type) : new Number(a.Apply(operation, b), Type);
    }

    /// <summary>Adds, subtracts or multiplies in a type that is wide enough for any result.</summary>
    public Number Exactly(TermKind operation, Number other)
    {
        var (a, b) = Align(this, other, operation == TermKind.Multiply ? (2 * Type.Width) + 1 : Type.Width + 2);
        return new Number(a.Apply(operation, b), new NumberType(a.Width, IsSigned: true));
    }

    /// <summary>The quotient, rounded towards zero, and its remainder.</summary>
    public (Number Quotient, Number Remainder) Divide(Number divisor)
    {
        var (a, b) = Align(this, divisor, Type.Width);
        var quotient = !a.IsUnbounded ? a.Apply(Type.IsSigned ? TermKind.DivideSigned : TermKind.DivideUnsigned, b)
            : a.IsNegative.Select(-(-a).Apply(TermKind.DivideEuclidean, b), a.Apply(TermKind.DivideEuclidean, b));
        var remainder = a.IsUnbounded ? a - (quotient * b) : a.Apply(Type.IsSigned ? TermKind.RemainderSigned : TermKind.RemainderUnsigned, b);
        return (new Number(quotient, Type), new Number(remainder, Type));
    }

    /// <summary>The operands of one operation: integers if either is, and otherwise bits.</summary>
    private static (Term A, Term B) Align(Number a, Number b, int width) =>
        a.Term.IsUnbounded || b.Term.IsUnbounded ? (a.Integer, b.Integer) : (a.Extend(width), b.Extend(width));

    private Term Compare(TermKind relation, Number other)
    {
        var (a, b) = Align(this, other, Type == other.Type ? Type.Width : Math.Max(Type.Width, other.Type.Width) + 1);
        return a.Apply(relation == TermKind.LessSigned && Type == other.Type && !Type.IsSigned && !a.IsUnbounded ? TermKind.LessUnsigned : relation, b);
    }
}
