using System.Numerics;

namespace AsmDsl.Verification.Tests;

public class TypedClaimTests
{
    [OracleFact("z3")]
    public void DataIsSetBeforeACall()
    {
        Prove.ForAll((int a) => new Counter { Total = 5 }.Add(a) == a + 5).ThrowIfNotProved();
        Prove.ForAll((int a, int b) => new Counter { Total = b }.Add(a) == a + b).ThrowIfNotProved();
        Refuted(Prove.ForAll((int a, int b) => new Counter { Total = b }.Add(a) == a));
    }

    [OracleFact("z3")]
    public void ACapturedMachineKeepsItsStateWithinAnInputOnly()
    {
        var counter = new Counter();
        counter.Add(100);
        foreach (var options in new[] { BySolver, ByTrying })
        {
            Prove.ForAll((sbyte a) => counter.Add(a) == a + 100 && counter.Total == a + 100 && counter.Last[1] == a && counter.Add(1) == a + 101, options: options)
                .ThrowIfNotProved();
            Assert.Equal((7, 14), StepsOf(Prove.ForAll((sbyte a) => (a < 0 ? counter.Add(a) : 0) < 100 && counter.Add(0) == Math.Min(a + 100, 100), options: options)));
        }

        Assert.Equal((100, 7), (counter.Total, counter.Steps));
    }

    [OracleFact("z3")]
    public void ValuesTravelAsTheirTypesSay()
    {
        Prove.ForAll((long x) => (ulong)new Counter().Swap(x) == BitOperations.RotateLeft((ulong)x, 32)).ThrowIfNotProved();
        Prove.ForAll((int x) => new Counter().IsSet(x) == (x != 0) && new Counter().Low(x) == (sbyte)x).ThrowIfNotProved();
        Prove.ForAll((char c) => new Counter().Next(c) == (c + 1) % 256, c => c < 256, BySolver).ThrowIfNotProved();
        Assert.IsType<ArgumentOutOfRangeException>(Refuted(Prove.ForAll((char c) => new Counter().Next(c) == (c + 1) % 256, options: BySolver)).Failure);
    }

    [OracleFact("z3")]
    public void SpansAndStringsArePassedAfreshForEachInput()
    {
        short[] pair = [1, 2];
        Prove.ForAll((short a, short b) => new Counter().Exchange(new[] { a, b }) == b).ThrowIfNotProved();
        foreach (var options in new[] { BySolver, ByTrying })
        {
            Prove.ForAll((char c) => new Counter().Exchange(pair) == 2 && new Counter().Second($"x{c}") == c, c => c < 128, options).ThrowIfNotProved();
        }

        Assert.Equal([1, 2], pair);
    }

    [OracleFact("z3")]
    public void AMethodOfTheUsersOwnIsNotTakenForTheRoutineThatItCalls() =>
        Unknown("Counter.AlmostAdd", Prove.ForAll((int a) => new Counter().AlmostAdd(a) == a));

    [OracleFact("z3")]
    public void OtherCSharpIsRefusedByName()
    {
        Unknown("Math.Sqrt", Prove.ForAll((int a) => (int)Math.Sqrt(a) <= a));
        Unknown("TypedClaimTests.Twice", Prove.ForAll((int a) => Twice(a) == 2 * a));
        Unknown("the parameter x is a Single", Prove.ForAll((float x) => x > 0));
        Prove.ForAll((int a) => new Counter().Add(a + Twice(4)) == a + 8).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void AClaimMayHaveManyParameters()
    {
        var sum = Leaf("add %o0, %o5, %o0\n ld [%sp + 92], %o1\n add %o0, %o1, %o0");
        Prove.ForAll((int a, int b, int c, int d, int e, int f, int g) => sum.Call<int>("f", a, b, c, d, e, f, g) == a + f + g).ThrowIfNotProved();
    }

    [Fact]
    public void FewInputsAreTriedWithAnyCSharp()
    {
        var result = Prove.ForAll((int a, BigInteger b) => new Counter().Add(Twice(a)) == 2 * a, (a, b) => a >= -5 && 100 > a && a != 7 && b > 0 && b <= 2);
        Assert.Equal((ProofMethod.Exhaustive, (7, 7)), (result.Method, StepsOf(result)));
        Assert.Contains("208 in all", result.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void TheFirstCounterexampleIsReportedInItsOwnTypes()
    {
        var result = Refuted(Prove.ForAll((byte a, bool b, char c) => new Counter().Low(a) == (b ? a : (sbyte)a), (a, b, c) => c == 'x'));
        Assert.Equal([(byte)128, true, 'x'], result.Counterexample.Values);
        Assert.Equal(
            "Refuted: for a = 128, b = true, c = 'x', the claim is false: its left side is -128 and its right side is 128",
            Assert.Throws<ProofException>(result.ThrowIfNotProved).Message);
    }

    [Fact]
    public void AMissingSolverSaysHowToInstallOne() =>
        Unknown("apt install z3", Prove.ForAll((int a) => a == 0, options: new ProofOptions { Solver = "no-such-solver" }));

    [Fact]
    public void TooManyInputsAreNotTried() => Unknown("2^24", Prove.ForAll((short a, short b) => a == b, options: ByTrying));

    [Fact]
    public void AMisspeltLabelIsAnErrorRatherThanACounterexample() =>
        Assert.Throws<ArgumentException>(() => Prove.ForAll((byte a) => new Counter().Call<int>("lwo", a) == a));

    [Fact]
    public void RunningOutOfTimeIsUnknownAndCancellingThrows()
    {
        Unknown("time limit", Prove.ForAll((byte a, ushort b) => new Counter().Add(a) == a, options: new ProofOptions { Timeout = TimeSpan.Zero }));
        Assert.Throws<OperationCanceledException>(() => Prove.ForAll((byte a) => a >= 0, options: new ProofOptions { Cancellation = new CancellationToken(true) }));
    }

    [OracleFact("z3")]
    public void AnImpossiblePreconditionProvesNothing()
    {
        Unknown("no input", Prove.ForAll((int a) => a == 0, a => a * 2 == 1));
        Unknown("no input", Prove.ForAll((byte a) => a == 0, a => a * 2 == 1));
        Unknown("no input", Prove.ForAll((int a) => a == 0, a => a > 5 && a < 3));
    }

    private static int Twice(int value) => 2 * value;
}
