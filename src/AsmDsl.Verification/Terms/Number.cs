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
        // A limit that the type cannot pass needs no test.
        var canBeBelow = Type.IsUnbounded || least > Type.Least;
        var canBeAbove = Type.IsUnbounded || greatest < Type.Greatest;
        var below = canBeBelow ? Less(Like(least)) : Term.Pool.False;
        var above = canBeAbove ? Like(greatest).Less(this) : Term.Pool.False;
        return !(below | above);
    }

    /// <summary>Whether it fits so many bits, as a signed or as an unsigned number.</summary>
    public Term FitsBits(int width) => IsBetween(-(BigInteger.One << (width - 1)), (BigInteger.One << width) - 1);

    public Term Fits(NumberType type) => type.Includes(Type) ? Term.Pool.True : IsBetween(type.Least, type.Greatest);

    /// <summary>An unchecked cast.</summary>
    public Number To(NumberType type)
    {
        if (!Term.IsUnbounded)
        {
            return new Number(Extend(type.Width), type);
        }

        if (type.Includes(Type))
        {
            return new Number(Term, type);
        }

        var modulus = Term.Like(BigInteger.One << type.Width);
        var fits = Fits(type);
        var wraps = (Term - Term.Like(type.Least)).DivideFloor(modulus);
        return new Number(fits.Select(Term, Term - (wraps * modulus)), type);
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
        Term quotient;
        Term remainder;
        if (a.IsUnbounded)
        {
            // Euclidean division rounds towards zero only when the dividend is not negative.
            quotient = a.IsNegative.Select(-(-a).Apply(TermKind.DivideEuclidean, b), a.Apply(TermKind.DivideEuclidean, b));
            remainder = a - (quotient * b);
        }
        else
        {
            quotient = a.Apply(Type.IsSigned ? TermKind.DivideSigned : TermKind.DivideUnsigned, b);
            remainder = a.Apply(Type.IsSigned ? TermKind.RemainderSigned : TermKind.RemainderUnsigned, b);
        }

        return (new Number(quotient, Type), new Number(remainder, Type));
    }

    /// <summary>The operands of one operation: integers if either is, and otherwise bits.</summary>
    private static (Term A, Term B) Align(Number a, Number b, int width) =>
        a.Term.IsUnbounded || b.Term.IsUnbounded ? (a.Integer, b.Integer) : (a.Extend(width), b.Extend(width));

    private Term Compare(TermKind relation, Number other)
    {
        // Different types meet in a signed one that holds both.
        var isSameType = Type == other.Type;
        var (a, b) = Align(this, other, isSameType ? Type.Width : Math.Max(Type.Width, other.Type.Width) + 1);
        var areUnsignedBits = isSameType && !Type.IsSigned && !a.IsUnbounded;
        return a.Apply(relation == TermKind.LessSigned && areUnsignedBits ? TermKind.LessUnsigned : relation, b);
    }
}
