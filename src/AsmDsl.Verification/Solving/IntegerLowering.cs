using System.Numerics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Solving;

/// <summary>
/// Rewrites unbounded integers that all come from fixed-width inputs as bits enough to hold them exactly.
/// Solvers are quick on either kind alone, and hopeless on a mixture.
/// </summary>
internal sealed class IntegerLowering
{
    // It must stay below Bits.Unbounded, which is not a number of bits.
    private const int MostBits = 250;

    private readonly Dictionary<Term, Lowered?> known = [];

    /// <summary>The same terms, with every integer in two's complement. Null if one is an input, or can be too large.</summary>
    public Term[]? Lower(IReadOnlyList<Term> terms)
    {
        foreach (var part in Term.PartsOf(terms, known.ContainsKey))
        {
            Term?[] operands = [part.A, part.B, part.C];
            var hasUnloweredOperand = operands.Any(operand => operand is not null && known[operand] is null);
            known[part] = hasUnloweredOperand ? null : Rewrite(part);
        }

        return terms.All(term => known[term] is not null) ? [.. terms.Select(term => known[term]!.Bits)] : null;
    }

    private static int WidthOf(BigInteger least, BigInteger greatest) => 2 + (int)Math.Max(least.GetBitLength(), greatest.GetBitLength());

    private static (BigInteger Least, BigInteger Greatest)? RangeOf(Term term, Lowered a, Lowered b, Lowered c)
    {
        BigInteger[]? extremes = term.Kind switch
        {
            TermKind.Constant => [term.Value],
            TermKind.ToInteger => [0, (BigInteger.One << a.Bits.Width) - 1],
            TermKind.Add => [a.Least + b.Least, a.Greatest + b.Greatest],
            TermKind.Subtract => [a.Least - b.Greatest, a.Greatest - b.Least],
            TermKind.Multiply => [a.Least * b.Least, a.Least * b.Greatest, a.Greatest * b.Least, a.Greatest * b.Greatest],
            TermKind.DivideEuclidean => [a.Least, -a.Least, a.Greatest, -a.Greatest],
            TermKind.Select => [b.Least, b.Greatest, c.Least, c.Greatest],
            _ => null,
        };
        return extremes is null ? null : (extremes.Min(), extremes.Max());
    }

    /// <summary>Euclidean division: where truncating leaves a negative remainder, the quotient moves one away from zero.</summary>
    private static Term Divide(Lowered dividend, Lowered divisor)
    {
        var (a, b) = Widen(dividend, divisor);
        var quotient = a.Apply(TermKind.DivideSigned, b);
        var remainder = a.Apply(TermKind.RemainderSigned, b);
        return remainder.IsNegative.Select(quotient + b.IsNegative.Select(a.Like(1), a.Like(-1)), quotient);
    }

    private static (Term A, Term B) Widen(Lowered a, Lowered b)
    {
        var width = Math.Max(a.Bits.Width, b.Bits.Width);
        return (a.In(width), b.In(width));
    }

    /// <summary>Makes a term of fixed width again, from its lowered operands.</summary>
    private static Term RewriteBits(Term term, Lowered a, Lowered? b, Lowered? c)
    {
        if (term.A is null)
        {
            return term;
        }

        if (!term.A.IsUnbounded)
        {
            return term.Pool.Make(term.Kind, term.Width, a.Bits, b?.Bits, c?.Bits, term.Value);
        }

        if (term.Kind == TermKind.ToBits)
        {
            return a.In(term.Width);
        }

        // All that is left is a comparison of two integers.
        var (left, right) = Widen(a, b!);
        return left.Apply(term.Kind, right);
    }

    private Lowered? Rewrite(Term term)
    {
        var a = Operand(term.A);
        var b = Operand(term.B);
        var c = Operand(term.C);
        if (!term.IsUnbounded)
        {
            return new Lowered(RewriteBits(term, a, b, c));
        }

        if (RangeOf(term, a, b, c) is not var (least, greatest) || WidthOf(least, greatest) > MostBits)
        {
            return null;
        }

        var width = WidthOf(least, greatest);
        var bits = term.Kind switch
        {
            TermKind.Constant => term.Pool.Constant(term.Value, width),
            TermKind.ToInteger => a.Bits.Resize(width),
            TermKind.Select => a.Bits.Select(b.In(width), c.In(width)),
            TermKind.DivideEuclidean => Divide(a, b).Resize(width, isSigned: true),
            _ => a.In(width).Apply(term.Kind, b.In(width)),
        };
        return new Lowered(bits, least, greatest);

        // Each kind of term uses only the operands that it has.
        Lowered Operand(Term? operand) => operand is null ? null! : known[operand]!;
    }

    /// <summary>A term's bits, and for one that was an integer, limits on its value.</summary>
    private sealed record Lowered(Term Bits, BigInteger Least = default, BigInteger Greatest = default)
    {
        public Term In(int width) => Bits.Resize(width, isSigned: true);
    }
}
