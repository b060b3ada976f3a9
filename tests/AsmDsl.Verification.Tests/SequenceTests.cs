namespace AsmDsl.Verification.Tests;

/// <summary>Arrays and strings as inputs and results, bounds, and the routines that are hard for a solver.</summary>
public class SequenceTests
{
    private const string Sort = """
        sort:   sll %o1, 2, %o1
                mov 4, %o2
        next:   cmp %o2, %o1
                bge sorted
                 mov %o2, %o3
                ld [%o0 + %o2], %o4
        shift:  subcc %o3, 4, %o5
                bneg place
                 nop
                ld [%o0 + %o5], %g1
                cmp %g1, %o4
                ble place
                 nop
                st %g1, [%o0 + %o3]
                ba shift
                 mov %o5, %o3
        place:  st %o4, [%o0 + %o3]
                ba next
                 inc 4, %o2
        sorted: retl
                 nop
        """;

    private const string Multiply = "clr %o2\n 1: btst 1, %o1\n be 2f\n srl %o1, 1, %o1\n add %o2, %o0, %o2\n 2: tst %o1\n bne 1b\n sll %o0, 1, %o0\n mov %o2, %o0";

    [OracleTheory("z3")]
    [InlineData("bneg place", "ble place")]
    [InlineData("bge sorted", "bg sorted")]
    [InlineData("ble place", "bleu place")]
    public void ASortThatIsSlightlyWrongIsRefuted(string right, string wrong)
    {
        var machine = Load("sparc", Sort.Replace(right, wrong, StringComparison.Ordinal));
        var result = Prove.ForAll(
            (int[] values) => Prove.After(values, copy => machine.Call("sort", copy, copy.Length)).SequenceEqual(values.Order()), values => values.Length == 5);

        var input = (int[])Refuted(result).Counterexample["values"];
        int[] sorted = [.. input];
        machine.Call("sort", sorted, 5);
        Assert.NotEqual(input.Order(), sorted);
    }

    [OracleFact("z3")]
    public void BothMethodsAgreeOnASortsSteps()
    {
        var machine = Load("sparc", Sort, new RunOptions { Checked = true });
        Assert.Equal(Steps(ByTrying), Steps(BySolver));

        (long, long) Steps(ProofOptions options) => StepsOf(Prove.ForAll(
            (int[] values) => Prove.Let(
                Prove.After(values, copy => machine.Call("sort", copy, copy.Length)),
                after => after.Zip(after.Skip(1), (a, b) => a <= b).All(ok => ok) && values.All(x => after.Count(y => y == x) == values.Count(y => y == x))),
            values => values.Length <= 3 && values.All(x => x >= 0 && x < 3),
            options));
    }

    [OracleFact("z3")]
    public void AnyLengthNeedsALimit()
    {
        Unknown("text.Length <= 5", Prove.ForAll((string text) => text.Length >= 0));
        Assert.Equal("ok", Refuted(Prove.ForAll((string text) => text != "ok", text => text.Length < 4)).Counterexample["text"]);
        Assert.Contains("15 in all", Prove.ForAll((bool[] bits) => bits.Length < 4, bits => bits.Length <= 3).Reason, StringComparison.Ordinal);
    }

    [OracleFact("z3")]
    public void EquivalentComparesByValue()
    {
        foreach (var options in new[] { BySolver, ByTrying })
        {
            Prove.Equivalent((byte n) => new[] { new Traps().Same(n), 1 }, n => new[] { n, 1 }, options: options).ThrowIfNotProved();
            Prove.Equivalent((byte n) => ValueTuple.Create(n + 1, new[] { n }), n => ValueTuple.Create(1 + n, new[] { n }), options: options).ThrowIfNotProved();
            Assert.EndsWith(
                "its left side is [9, 9] and its right side is [9, 0]",
                Refuted(Prove.Equivalent((byte n) => new int[] { n, n }, n => new[] { n, n == 9 ? 0 : n }, options: options)).Reason,
                StringComparison.Ordinal);
        }

        Refuted(Prove.Equivalent((int[] v) => new Traps().Ruin(v, 7) + v[0], v => v[0], v => v.Length == 1));
    }

    [Fact]
    public void BoundsPassFromOneParameterToAnother()
    {
        Assert.Contains("4950 in all", Prove.ForAll((int a, int b) => a <= b, (a, b) => 0 < a && a <= b && b < 100, ByTrying).Reason, StringComparison.Ordinal);
        Assert.Contains("13 in all", Prove.ForAll((int n) => n >= 0, n => (uint)n <= 12, ByTrying).Reason, StringComparison.Ordinal);
        Refuted(Prove.ForAll((sbyte n) => n >= 0, n => (byte)n <= 200, ByTrying));
        Refuted(Prove.ForAll((short n) => n >= 0, n => (byte)n <= 12, ByTrying));
    }

    [Fact]
    public void ATimeoutMayBeAsLongAsThereIs() =>
        Prove.ForAll((byte n) => n + 1 > n, options: new ProofOptions { Timeout = TimeSpan.MaxValue }).ThrowIfNotProved();

    [OracleFact("z3")]
    public void PrintfWritesANumberAndCountsItsDigits()
    {
        var machine = Load("sparc", "f: save %sp, -96, %sp\n set format, %o0\n mov %i0, %o1\n call printf\n mov %i0, %o2\n ret\n restore %o0, 0, %o0\n"
            + "format: .asciz \"%d is %u\\n\"");
        Prove.ForAll((int n) => machine.Call<int>("f", n) >= 7 && machine.Output == $"{n} is {(uint)n}\n").ThrowIfNotProved();
        Prove.ForAll((int n) => (machine.Call<int>("f", n) == 26) == (n <= -1_000_000_000)).ThrowIfNotProved();
        Refuted(Prove.ForAll((int n) => machine.Call<int>("f", n) > 0 && machine.Output == $"{n} is {n}\n"));
    }

    [OracleFact("z3")]
    public void ShiftingAndAddingMultiplies()
    {
        var machine = Leaf(Multiply);
        var carryless = Leaf(Multiply.Replace("add %o2", "xor %o2", StringComparison.Ordinal));
        Assert.Equal((10, 116), StepsOf(Prove.ForAll((ushort a, ushort b) => machine.Call<uint>("f", a, b) == (uint)a * b)));
        Prove.ForAll((int a, int b) => machine.Call<int>("f", a, b) == b * a, (a, b) => (uint)a < 65536 && (uint)b < 65536).ThrowIfNotProved();
        Refuted(Prove.ForAll((ushort a, ushort b) => carryless.Call<uint>("f", a, b) == (uint)a * b));
    }
}
