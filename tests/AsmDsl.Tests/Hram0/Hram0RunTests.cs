using System.Numerics;
using AsmDsl.Tests.Support;
using CsCheck;
using static System.FormattableString;

namespace AsmDsl.Tests.Hram0;

public class Hram0RunTests
{
    // Allocates blocks of the first two input sizes, frees the first if the third input is negative, and loads from the fourth.
    private const string Probe = """
        put 1, r1
        lod r0, r3
        add r1, r0, r0
        lod r0, r4
        add r1, r0, r0
        lod r0, r5
        add r1, r0, r0
        lod r0, r6
        mal r3, r3
        mal r4, r4
        brn r5, free
        lod r6, r7
        hlt
        free: fre r3
        lod r6, r7
        """;

    [Fact]
    public void ExactlyTheLiveWordsAreSafe()
    {
        var (program, sizes) = (Assembled.From("hram0", Probe), Gen.OneOf<BigInteger>(1, 64, 65, 2000, (1L << 61) - 20, BigInteger.Pow(10, 30)));
        Gen.Select(sizes, sizes, Gen.Bool, Gen.Int[0, 5], Gen.Int[-2, 1]).Check(300, sample =>
        {
            var (first, second, frees, edge, offset) = sample;
            BigInteger[] edges = [0, 4, 14, 14 + first, 24 + first, 24 + first + second];
            var at = edges[edge] + offset;
            var isSafe = (at >= 0 && at < 4) || (!frees && at >= edges[2] && at < edges[3]) || (at >= edges[4] && at < edges[5]);
            var input = Invariant($"{first} {second} {(frees ? -1 : 0)} {at}");
            Assert.All(Running.Tiers, tier => Assert.Equal(
                isSafe ? null : FaultKind.InvalidAddress,
                ((MachineFaultException?)Record.Exception(() => program.Load(new RunOptions { Tiering = tier }).Run(input)))?.Kind));
        });
    }

    [Theory]
    [InlineData("3 3 -1 15", "use after free: lod from address 15, in the block of 3 words at 14 that was allocated at 1.asm(9,1) and freed at 1.asm(14,7)")]
    [InlineData("3 3 0 17", "overflow into the gap: lod from address 17, 1 word past the block of 3 words at 14 that was allocated at 1.asm(9,1)")]
    [InlineData("3 3 0 25", "overflow into the gap: lod from address 25, 2 words before the block of 3 words at 27 that was allocated at 1.asm(10,1)")]
    [InlineData("3 3 0 4", "overflow into the gap: lod from address 4, 1 word past the static data and input (4 words)")]
    [InlineData("3 3 0 40", "never allocated: lod from address 40")]
    [InlineData("3 3 0 -1", "never allocated: lod from address -1")]
    public void AFaultSaysWhichKindAndWhere(string input, string message) => Assert.Contains(message, Running.Fault("hram0", Probe, input).Message, StringComparison.Ordinal);

    [Fact]
    public void AWordFarInsideABlockIsUnsafeOnceItIsFreed()
    {
        var fault = Running.Fault("hram0", "put 9000, r1\nmal r1, r1\nput 5000, r3\nsto r3, r3\nfre r1\nlod r3, r4");
        Assert.Equal((FaultKind.InvalidAddress, 6), (fault.Kind, fault.Location.Line));
    }

    [Fact]
    public void BlocksBeyondAnyWordSizeHoldTheirValues() => Assert.Equal(
        "1000000000000000000000000000021\n",
        Running.Run("hram0", "lod r0, r1\nmal r1, r3\nmal r1, r3\nsto r3, r3\nlod r3, r4\nsto r4, r0", "1000000000000000000000000000000").Output);

    [Fact]
    public void TheGapIsASetting() => Assert.Equal("9\n", Running.Run("hram0", "v := 0\nput 2, r1\nmal r1, r3\nmal r1, r3\nsto r3, r0", options: Setting("gap", 3)).Output);

    [Fact]
    public void TheRegisterCountIsASetting()
    {
        const string source = "v := 0\nput 7, r14\nsto r14, r0";

        Assert.Equal("7\n", Running.Run("hram0", source, options: Setting("registers", 15)).Output);
        Assert.Equal(FaultKind.IllegalInstruction, Running.Fault("hram0", source).Kind);
        Assert.Equal(2, Running.Fault("hram0", "put 1, r3\nput 1, r4", options: Setting("registers", 4)).Location.Line);
    }

    [Theory]
    [InlineData("put 1, r0", 1)]
    [InlineData("ret\nput 1, r0", 1)]
    [InlineData("cal a\nret\na: cal b\nb: ret", 5)]
    public void TheEndOfTheCodeAndAnUnmatchedReturnHalt(string source, long steps) => Assert.Equal(steps, Running.Run("hram0", source).Steps);

    [Fact]
    public void InputMustBeIntegers() => Assert.Equal(FaultKind.InvalidInput, Running.Fault("hram0", "hlt", "1 two").Kind);

    [Fact]
    public void ASecondRunHasAFreshHeap()
    {
        var machine = Running.Load("hram0", "v := 0\nput 5, r1\nmal r1, r3\nlod r3, r4\nsto r1, r3\nadd r3, r4, r4\nsto r4, r0");
        Assert.Equal(("11\n", "12\n1\n"), (machine.Run().Output, machine.Run("1").Output));
    }

    [Fact]
    public void ASpanIsSafeOnlyWithinItsBoundsAndItsCall()
    {
        var machine = Running.Load("hram0", "at: add r0, r1, r0\nlod r0, r0\nadd r2, r0, r0\nadd r3, r0, r0\nret");
        long[] three = [10, 20, 30], two = [10, 20];

        Assert.Equal(129, machine.Call<int>("at", three, 2, 100));
        Assert.Contains("1 word past the span", Assert.Throws<MachineFaultException>(() => machine.Call<int>("at", two, 2, 0)).Message, StringComparison.Ordinal);
    }

    private static RunOptions Setting(string name, long value) => new() { Settings = new Dictionary<string, long> { [name] = value } };
}
