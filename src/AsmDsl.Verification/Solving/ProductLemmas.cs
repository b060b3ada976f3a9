using System.Numerics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Solving;

/// <summary>Finds sums in a formula that equal one of its products, as those of a shift-and-add loop do, and tells the solver so.</summary>
/// <remarks>
/// A solver turns both into circuits, and to show two multipliers equal takes it time exponential in their width. As polynomials in the
/// operands' bits they are simply the same. A lemma is true for all inputs, so it changes no answer. A bit that is not understood becomes
/// an unknown of its own, which can only hide an equality.
/// </remarks>
internal sealed class ProductLemmas
{
    private const int MostTerms = 4096;
    private const int MostHeight = 600;

    // A condition on more bits than this stays an unknown.
    private const int MostTermsOfBit = 4;

    private static readonly BitPolynomial Zero = BitPolynomial.Constant(0);
    private static readonly BitPolynomial One = BitPolynomial.Constant(1);

    private readonly Dictionary<(Term, int Width), BitPolynomial?> values = [];
    private readonly Dictionary<(Term, int Position), BitPolynomial> bits = [];
    private readonly Dictionary<(Term Product, Term Sum), Term[]> lemmas = [];
    private int unknowns;

    /// <param name="parts">All the terms of a formula but its constants.</param>
    public IEnumerable<Term> About(List<Term> parts)
    {
        var small = parts.Where(term => term is { Width: > 1 and <= 64, Height: < MostHeight }).ToList();
        foreach (var product in small.Where(term => term is { Kind: TermKind.Multiply, B.IsConstant: false }))
        {
            foreach (var sum in small.Where(term => term.Kind is TermKind.Add or TermKind.Select))
            {
                if (!lemmas.TryGetValue((product, sum), out var found))
                {
                    found = [.. Relate(product, sum)];
                    lemmas[(product, sum)] = found;
                }

                foreach (var lemma in found)
                {
                    yield return lemma;
                }
            }
        }
    }

    private static BitPolynomial Power(int exponent) => BitPolynomial.Constant(1UL << exponent);

    private static BitPolynomial? Times(BitPolynomial? a, BitPolynomial? b) =>
        a is null || b is null || (long)a.Size * b.Size > 2 * MostTerms ? null : a * b;

    private static BitPolynomial? Plus(BitPolynomial? a, BitPolynomial? b) => a is null || b is null ? null : a + b;

    private static BitPolynomial? Minus(BitPolynomial? a, BitPolynomial? b) => a is null || b is null ? null : a - b;

    /// <summary>That the two are equal; or that they are once the high bits of an operand are zero, as when a loop stops early.</summary>
    private IEnumerable<Term> Relate(Term product, Term sum)
    {
        var width = Math.Min(product.Width, sum.Width);
        if (Minus(ValueOf(product, width), ValueOf(sum, width)) is not { } difference)
        {
            yield break;
        }

        var areEqual = product.Resize(width).Is(sum.Resize(width));
        var monomials = difference.Monomials(width).ToList();
        if (monomials.Count == 0)
        {
            yield return areEqual;
            yield break;
        }

        foreach (var operand in (Term[])[product.A!, product.B!])
        {
            var zeroed = BigInteger.Zero;
            for (var low = operand.Width - 1; low > 0; low--)
            {
                // Only a bit that is one unknown, and nothing more, makes that unknown zero.
                zeroed |= BitOf(operand, low).Monomials(64).ToList() is [{ IsPowerOfTwo: true } unknown] ? unknown : 0;
                if (monomials.TrueForAll(monomial => !(monomial & zeroed).IsZero))
                {
                    yield return !operand.Slice(low, operand.Width - low).IsZero | areEqual;
                    break;
                }
            }
        }
    }

    /// <summary>A polynomial that has the same low bits as a term. Null if it would be too large.</summary>
    private BitPolynomial? ValueOf(Term term, int width)
    {
        if (!values.TryGetValue((term, width), out var value))
        {
            value = Expand(term, width) is { Size: <= MostTerms } expanded ? expanded : null;
            values[(term, width)] = value;
        }

        return value;
    }

    private BitPolynomial? Expand(Term term, int width) => term.Kind switch
    {
        TermKind.Add => Plus(ValueOf(term.A!, width), ValueOf(term.B!, width)),
        TermKind.Subtract => Minus(ValueOf(term.A!, width), ValueOf(term.B!, width)),
        TermKind.Multiply => Times(ValueOf(term.A!, width), ValueOf(term.B!, width)),
        TermKind.Select =>
            Plus(ValueOf(term.C!, width), Times(BitOf(term.A!, 0), Minus(ValueOf(term.B!, width), ValueOf(term.C!, width)))),
        TermKind.Slice when term.Value.IsZero => ValueOf(term.A!, width),
        TermKind.SignExtend when width <= term.A!.Width => ValueOf(term.A, width),
        TermKind.Concat when width <= term.B!.Width => ValueOf(term.B, width),
        TermKind.Concat => Plus(SumOfBits(term.B!, term.B!.Width), Times(Power(term.B.Width), ValueOf(term.A!, width - term.B.Width))),
        _ => SumOfBits(term, width),
    };

    private BitPolynomial SumOfBits(Term term, int width) =>
        Enumerable.Range(0, width).Aggregate(Zero, (sum, position) => sum + (Power(position) * BitOf(term, position)));

    /// <summary>A polynomial that is 0 or 1 as one bit of a term is.</summary>
    private BitPolynomial BitOf(Term term, int position)
    {
        if (!bits.TryGetValue((term, position), out var bit))
        {
            bit = ExpandBit(term, position) is { Size: <= MostTermsOfBit } expanded ? expanded : BitPolynomial.Unknown(unknowns++);
            bits[(term, position)] = bit;
        }

        return bit;
    }

    private BitPolynomial? ExpandBit(Term term, int position) => term.Kind switch
    {
        TermKind.Constant => (term.Value >> position).IsEven ? Zero : One,
        TermKind.Slice => BitOf(term.A!, position + (int)term.Value),
        TermKind.Concat => position < term.B!.Width ? BitOf(term.B, position) : BitOf(term.A!, position - term.B.Width),
        TermKind.SignExtend => BitOf(term.A!, Math.Min(position, term.A!.Width - 1)),
        TermKind.ShiftRightSigned when term.B!.IsConstant => BitOf(term.A!, (int)BigInteger.Min(position + term.B.Value, term.Width - 1)),
        TermKind.Not => One - BitOf(term.A!, position),
        TermKind.And => BitOf(term.A!, position) * BitOf(term.B!, position),
        TermKind.Or => One - ((One - BitOf(term.A!, position)) * (One - BitOf(term.B!, position))),
        TermKind.Equal when term.B!.IsConstant && !term.A!.IsUnbounded => HasValue(term.A, term.B.Value),
        _ => null,
    };

    private BitPolynomial? HasValue(Term term, BigInteger value)
    {
        var all = One;
        for (var position = 0; position < term.Width && all.Size <= MostTermsOfBit; position++)
        {
            var bit = BitOf(term, position);
            all *= (value >> position).IsEven ? One - bit : bit;
        }

        return all;
    }
}
