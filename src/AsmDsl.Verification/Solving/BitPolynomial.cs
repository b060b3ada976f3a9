using System.Numerics;

namespace AsmDsl.Verification.Solving;

/// <summary>
/// A polynomial, modulo 2^64, in numbered unknowns that are each 0 or 1. Two that are equal everywhere have the same terms.
/// </summary>
internal sealed class BitPolynomial
{
    // By monomial, which has a bit set for each of its unknowns. No coefficient is zero.
    private readonly Dictionary<BigInteger, ulong> coefficients = [];

    public int Size => coefficients.Count;

    public static BitPolynomial operator +(BitPolynomial a, BitPolynomial b) => Sum(a.coefficients.Concat(b.coefficients));

    public static BitPolynomial operator -(BitPolynomial a, BitPolynomial b) => a + (b * Constant(ulong.MaxValue));

    public static BitPolynomial operator *(BitPolynomial a, BitPolynomial b) =>
        Sum(a.coefficients.SelectMany(x => b.coefficients.Select(y => KeyValuePair.Create(x.Key | y.Key, x.Value * y.Value))));

    public static BitPolynomial Constant(ulong value) => Sum([KeyValuePair.Create(BigInteger.Zero, value)]);

    public static BitPolynomial Unknown(int number) => Sum([KeyValuePair.Create(BigInteger.One << number, 1UL)]);

    /// <summary>The monomials that count in so many low bits.</summary>
    public IEnumerable<BigInteger> Monomials(int width) =>
        coefficients.Where(term => term.Value << (64 - width) != 0).Select(term => term.Key);

    private static BitPolynomial Sum(IEnumerable<KeyValuePair<BigInteger, ulong>> terms)
    {
        var sum = new BitPolynomial();
        foreach (var (monomial, coefficient) in terms)
        {
            var total = sum.coefficients.GetValueOrDefault(monomial) + coefficient;
            if (total == 0)
            {
                sum.coefficients.Remove(monomial);
            }
            else
            {
                sum.coefficients[monomial] = total;
            }
        }

        return sum;
    }
}
