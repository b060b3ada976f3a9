using AsmDsl.Semantics;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Sparc;

/// <summary>What instructions do, against qemu-sparc and the host's own floating-point unit.</summary>
public class SparcExecutionTests
{
    // The digests of what qemu-sparc 7.2 printed.
    public static TheoryData<bool, int, string> Frozen => new()
    {
        { false, 1, "1d78cc328ea3c30d" },
        { true, 3, "944f264ecf0d0422" },
    };

    [Theory]
    [MemberData(nameof(Frozen))]
    public void RandomProgramsGiveQemusResults(bool isFloat, int seed, string digest) =>
        Assert.Equal(digest, SparcTools.Digest(SparcTools.Output(Make(isFloat, seed).Source)));

    [OracleTheory(SparcTools.As, SparcTools.Ld, SparcTools.Qemu)]
    [MemberData(nameof(Frozen))]
    public void TheFrozenResultsAreQemus(bool isFloat, int seed, string digest) =>
        Assert.Equal(digest, SparcTools.Digest(SparcTools.QemuOutput(Make(isFloat, seed).Source)));

    [OracleTheory(SparcTools.As, SparcTools.Ld, SparcTools.Qemu)]
    [InlineData(false)]
    [InlineData(true)]
    public void MoreRandomProgramsAgreeWithQemu(bool isFloat)
    {
        // ASMDSL_CASES asks for a longer search.
        var count = int.TryParse(Environment.GetEnvironmentVariable("ASMDSL_CASES"), out var asked) ? asked : 1;
        foreach (var program in Enumerable.Range(100, count).Select(seed => Make(isFloat, seed)))
        {
            SparcTools.AssertSame(SparcTools.QemuOutput(program.Source), SparcTools.Output(program.Source), program.RecordSize, program.Steps);
        }
    }

    [Theory]
    [InlineData(32)]
    [InlineData(64)]
    public void TheQuickPathAgreesWithExactArithmetic(int width)
    {
        var (random, format) = (new Random(width), FloatFormat.OfWidth(width));
        for (var i = 0; i < 10_000; i++)
        {
            var first = RandomPrograms.Number(random, width == 32 ? 's' : 'd', null);
            var (a, b) = ((ulong)(first >> (128 - width)), (ulong)(RandomPrograms.Number(random, width == 32 ? 's' : 'd', first) >> (128 - width)));
            var (operation, rounding) = ((FloatOperation)random.Next(5), random.Pick(Rounding.Nearest, (Rounding)random.Next(4)));
            var quick = Ieee.Apply(operation, Value.Of(a, width), Value.Of(b, width), (long)rounding);
            Assert.Equal((operation, a, b, SoftFloat.Apply(operation, format, a, b, rounding)),
                (operation, a, b, new FloatOutcome(quick.Bits.Constant, (FloatExceptions)quick.Raised.Constant)));
        }
    }

    [Fact]
    public void DecimalTextIsRoundedAsDotNetRoundsIt() => Gen.Select(Gen.ULong, Gen.Int[-345, 310]).Check(500, pair =>
    {
        var (digits, power) = pair;
        var text = FormattableString.Invariant($"{digits / 1000}.{digits % 1000}e{power}");
        Assert.Equal(BitConverter.DoubleToUInt64Bits(double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)),
            SoftFloat.Parse(text, FloatFormat.Double).Bits);
    });

    [Fact]
    public void AnEnabledExceptionTrapsAndLeavesTheResultAlone()
    {
        var machine = Running.Load("sparc", "main: set v, %o0; ld [%o0], %fsr; ld [%o0 + 4], %f1\n fdivs %f1, %f0, %f1\n retl; nop\nv: .word 1 << 24; .single 2");
        var fault = Assert.Throws<MachineFaultException>(() => machine.Run());
        Assert.Equal((FaultKind.FloatingPoint, 2, 2f), (fault.Kind, fault.Location.Line, machine.GetRegister<float>("%f1")));
        Assert.Equal(0x01004002, machine.GetRegister<int>("%fsr"));
        Assert.Contains("DivideByZero", fault.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void ADoubleMayStraddleTheRegistersAndTheStack()
    {
        var machine = Running.Load("sparc", """
            scale:  st %o5, [%sp + 72]; ld [%sp + 72], %f2; ld [%sp + 92], %f3
                    st %o0, [%sp + 68]; ld [%sp + 68], %f4; fstod %f4, %f4
                    retl; fmuld %f2, %f4, %f0
            half:   st %o0, [%sp + 68]; ld [%sp + 68], %f0; set 0x3f000000, %o1; st %o1, [%sp + 68]; ld [%sp + 68], %f1
                    retl; fmuls %f0, %f1, %f0
            """);
        Assert.Equal(0.1 * 2.5, machine.Call<double>("scale", 2.5f, 0, 0, 0, 0, 0.1));
        Assert.Equal(1.25f, machine.Call<float>("half", 2.5f));
    }

    [Fact]
    public void ATestCanReachADoubleInTwoRegisters()
    {
        var machine = new AsmDsl.Sparc.SparcSimulator(Assembler.Assemble("sparc", "root: retl; fsqrtd %f2, %f30").Image!);
        machine.Registers.SetDouble(2, 2);
        machine.Call("root");
        Assert.Equal(Math.Sqrt(2), machine.Registers.GetDouble(30));
        Assert.Throws<ArgumentOutOfRangeException>(() => machine.Registers.GetDouble(3));
    }

    private static RandomProgram Make(bool isFloat, int seed) => isFloat ? RandomPrograms.Float(seed) : RandomPrograms.Integer(seed);
}
