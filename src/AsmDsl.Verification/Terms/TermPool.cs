using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Verification.Terms;

/// <summary>
/// Makes the terms of one proof, each once (hash-consing), and has <see cref="TermSimplifier"/> reduce each as it is made.
/// </summary>
internal sealed class TermPool
{
    private readonly Dictionary<(TermKind Kind, int Width, int A, int B, int C, BigInteger Value), Term> made = [];
    private int count;

    public Term True => field ??= Constant(1, 1);

    public Term False => field ??= Constant(0, 1);

    /// <summary>Whether any term is an unbounded integer, which takes a solver beyond bit-vectors.</summary>
    public bool HasIntegers { get; private set; }

    public static BigInteger Ones(int width) => (BigInteger.One << width) - 1;

    public Term Constant(BigInteger value, int width) =>
        Make(TermKind.Constant, width, value: width == Bits.Unbounded ? value : value & Ones(width));

    /// <summary>A new variable.</summary>
    public Term Variable(int width) => Make(TermKind.Variable, width, value: count);

    public Term Make(TermKind kind, int width, Term? a = null, Term? b = null, Term? c = null, BigInteger value = default)
    {
        var key = (kind, width, a?.Id ?? 0, b?.Id ?? 0, c?.Id ?? 0, value);
        if (made.TryGetValue(key, out var term))
        {
            return term;
        }

        HasIntegers |= width == Bits.Unbounded && kind != TermKind.Constant;
        var simpler = a is null ? null : TermSimplifier.Simplify(kind, width, a, b, c, (int)value);
        term = simpler ?? new Term(this, ++count, kind, width, a, b, c, value);
        made[key] = term;
        return term;
    }
}
