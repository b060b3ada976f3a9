using System.Numerics;
using AsmDsl;
using AsmDsl.Verification;

namespace Proofs.Tests;

public class ProofTests
{
    [SolverFact]
    public void MaxIsRight() =>
        Prove.ForAll((int a, int b) => new Bits().Max(a, b) == Math.Max(a, b)).ThrowIfNotProved();

    [SolverFact]
    public void TheProgramWritesTheLargerInSevenOrEightSteps()
    {
        var result = Prove.ForAll((BigInteger a, BigInteger b) => new Larger().Run($"{a} {b}").Output == $"{BigInteger.Max(a, b)}\n");

        result.ThrowIfNotProved();
        Assert.Equal((7, 8), (result.FewestSteps!.Steps, result.MostSteps!.Steps));
    }

    [SolverFact]
    public void SubtractingOverflows()
    {
        var result = Prove.ForAll((short a, short b) => new Hasty().Max(a, b) == Math.Max(a, b));

        Assert.Equal(ProofOutcome.Refuted, result.Outcome);
        var (x, y) = ((short)result.Counterexample["a"], (short)result.Counterexample["b"]);
        Assert.Equal(Math.Min(x, y), new Hasty().Max(x, y));
    }

    [SolverFact]
    public void ItIsRightUnlessTheDifferenceIsLarge() => Prove.ForAll(
        (short a, short b) => new Hasty().Max(a, b) == Math.Max(a, b),
        given: (a, b) => Math.Abs(a - b) <= short.MaxValue).ThrowIfNotProved();

    [SolverFact]
    public void TheTwoWaysToReverseAgree() =>
        Prove.Equivalent((uint x) => new Bits().Reverse(x), x => new Bits().ReverseByLoop(x)).ThrowIfNotProved();

    [SolverFact]
    public void SortOrdersAndPermutesAnyFiveInts() => Prove.ForAll(
        (int[] values) => Prove.After(values, copy => new Lists().Sort(copy, copy.Length)).SequenceEqual(values.Order()),
        given: values => values.Length == 5).ThrowIfNotProved();

    [SolverFact]
    public void LengthIsRightForAnyShortText() => Prove.ForAll(
        (string text) => new Lists().Length(text) == text.Length,
        given: text => text.Length <= 16 && text.All(c => c != 0 && char.IsAscii(c))).ThrowIfNotProved();

    [SolverFact]
    public void AForgottenSumIsRightOnlyByLuck()
    {
        var scrambled = new RunOptions { Scramble = true };

        Prove.ForAll((int a, int b) => new Lists().LuckySum(new[] { a, b }) == a + b).ThrowIfNotProved();
        var result = Prove.ForAll((int a, int b) => new Lists(scrambled).LuckySum(new[] { a, b }) == a + b);

        Assert.Equal(ProofOutcome.Refuted, result.Outcome);
    }

    [Fact]
    public void SmallInputsNeedNoSolver() =>
        Prove.Equivalent((sbyte a, sbyte b) => new Hasty().Max(a, b), (a, b) => new Bits().Max(a, b)).ThrowIfNotProved();
}
