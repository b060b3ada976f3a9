using System.Linq.Expressions;
using AsmDsl.Verification.Claims;
using CsCheck;
using Piece = System.Linq.Expressions.Expression<System.Func<AsmDsl.Verification.Tests.Scene, int, int>>;

namespace AsmDsl.Verification.Tests;

/// <summary>
/// Builds a sum from pieces that read and change a <see cref="Scene"/>, and works it out in plain C#, on a new scene for each input.
/// The claim that it has those values must never be refuted, and with one of them changed it must never be proved.
/// </summary>
public class GeneratedClaimTests
{
    private const int Inputs = 4;

    // A solver follows these on a machine without devices.
    private static readonly Piece[] Plain =
    [
        (s, n) => Prove.After(s.Machine, m => m.Call("f")).Memory.Read<short>(s.Cell),
        (s, n) => n > 1 ? (int)Prove.After(s.Alias, m => m.Call("f")).LastSteps : 0,
        (s, n) => Prove.After(s.Make(), m => m.Call("f")).Memory.Read<short>(s.Cell),
        (s, n) => Prove.After(s.MakeUsed(), m => m.Call("f")).Memory.Read<short>(s.Cell),
        (s, n) => (int)(s.Machine.Steps + s.Alias.LastSteps),
        (s, n) => s.Memory.Read<short>(s.Cell),
        (s, n) => s.View[0],
        (s, n) => n == 2 ? 0 : new Traps().Ruin(s.Numbers, n),
        (s, n) => s.Numbers[0] + s.Numbers.Max(),
    ];

    private static readonly Piece[] Any =
    [
        .. Plain,
        (s, n) => Prove.After(new Scene.Wired(s), m => m.Call("f")).Memory.Read<short>(s.Cell),
        (s, n) => (int)Prove.After(s.Both[1], m => m.Call("f")).Steps,
        (s, n) => s.Run(s.Both[n & 1]),
        (s, n) => s.Peek(),
        (s, n) => s.Bump(),
        (s, n) => n == 1 ? s.Bump() : s.Count,
        (s, n) => s.Port.Uses,
        (s, n) => s.Next,
        (s, n) => Enumerable.Range(0, 2).Sum(i => s.Next + s.View.Sum(each => each)),
    ];

    public static TheoryData<string> Families => [.. Scene.Programs.Keys];

    [OracleTheory("z3")]
    [MemberData(nameof(Families))]
    public void BothMethodsAgreeWithPlainCSharp(string family)
    {
        var solved = 0;
        var pieces = Gen.OneOf(AnyOf(Plain).Array[2, 4], AnyOf(Any).Array[2, 4]);
        Gen.Select(pieces, Gen.Int[0, 1 << 20], Gen.Int[0, Inputs - 1]).Check(6, each =>
        {
            var (parts, seed, spoilt) = each;
            seed += family.Length;
            var n = Expression.Parameter(typeof(int), "n");
            var scene = Expression.Parameter(typeof(Scene));
            var sum = parts.Select(part => Expressions.BodyOver(part, [scene, n]))
                .Aggregate((total, part) => Expression.Add(Expression.Multiply(total, Expression.Constant(31)), part));
            var plain = Expression.Lambda<Func<Scene, int, int>>(sum, scene, n);
            var run = plain.Compile();
            var expected = Enumerable.Range(0, Inputs).Select(input => run(new Scene(family, seed), input)).ToArray();
            var wrong = expected.Select((value, input) => input == spoilt ? value + 1 : value).ToArray();

            Require(expected, ByTrying, ProofOutcome.Proved);
            Require(wrong, ByTrying, ProofOutcome.Refuted);
            Require(wrong, BySolver, ProofOutcome.Refuted, ProofOutcome.Unknown);
            solved += Require(expected, BySolver, ProofOutcome.Proved, ProofOutcome.Unknown) == ProofOutcome.Proved ? 1 : 0;

            ProofOutcome Require(int[] values, ProofOptions options, params ProofOutcome[] allowed)
            {
                var actual = Expressions.BodyOver(plain, [Expression.Constant(new Scene(family, seed)), n]);
                var claim = Expression.Lambda<Func<int, bool>>(Expression.Equal(actual, Expression.ArrayIndex(Expression.Constant(values), n)), n);
                var result = Prove.ForAll(claim, input => (uint)input < Inputs, options);

                // That reason would mean that the solver's model was wrong, and only the replay had caught it.
                var isHonest = allowed.Contains(result.Outcome) && !result.Reason.Contains("did not repeat", StringComparison.Ordinal);
                Assert.True(isHonest, $"{family}, seed {seed}, {options.Method}: {result}\n{sum}");
                return result.Outcome;
            }
        });
        Assert.NotEqual(0, solved);
    }
}
