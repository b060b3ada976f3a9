using AsmDsl.Tests.Sparc;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>What instructions do, against qemu-arm.</summary>
public class ArmExecutionTests
{
    private const int Steps = 400;

    // The digests of what qemu-arm 7.2 printed.
    public static TheoryData<bool, int, string> Frozen => new()
    {
        { false, 1, "a89319e43dabd89c" },
        { true, 2, "0566be34506241db" },
    };

    [Theory]
    [MemberData(nameof(Frozen))]
    public void RandomProgramsGiveQemusResults(bool isFloat, int seed, string digest)
    {
        var program = Assembled.From("arm", new ArmRandomProgram(isFloat, seed, Steps).Source);
        Assert.All(Running.Tiers, tier => Assert.Equal(digest, SparcTools.Digest(ArmTools.Output(program, tier))));
    }

    [OracleTheory(ArmTools.As, ArmTools.Ld, ArmTools.Qemu)]
    [MemberData(nameof(Frozen))]
    public void TheFrozenResultsAreQemus(bool isFloat, int seed, string digest) =>
        Assert.Equal(digest, SparcTools.Digest(ArmTools.QemuOutput(new ArmRandomProgram(isFloat, seed, Steps).Source)));

    [OracleTheory(ArmTools.As, ArmTools.Ld, ArmTools.Qemu)]
    [InlineData(false)]
    [InlineData(true)]
    public void MoreRandomProgramsAgreeWithQemu(bool isFloat)
    {
        // ASMDSL_CASES asks for a longer search.
        var count = int.TryParse(Environment.GetEnvironmentVariable("ASMDSL_CASES"), out var asked) ? asked : 1;
        foreach (var random in Enumerable.Range(100, count).Select(seed => new ArmRandomProgram(isFloat, seed, Steps)))
        {
            var expected = ArmTools.QemuOutput(random.Source);
            var program = Assembled.From("arm", random.Source);
            foreach (var tier in Running.Tiers)
            {
                var names = random.Steps.Select(step => $"{tier}: {step}");
                ArmTools.AssertSame(expected, ArmTools.Output(program, tier), ArmRandomProgram.RecordWords, names);
            }
        }
    }

    [Theory]
    [InlineData("adr r0, main; add r0, #1; bx r0", FaultKind.MisalignedAccess, "Thumb")]
    [InlineData("add r0, sp, #-6; ldm r0, {r1, r2}", FaultKind.MisalignedAccess, "aligned address")]
    [InlineData("add r0, sp, #-6; vldr s0, [r0]", FaultKind.MisalignedAccess, "aligned address")]
    [InlineData("movs pc, lr", FaultKind.PrivilegedInstruction, "user mode")]
    [InlineData("mrc p15, 0, r0, c1, c0, 0", FaultKind.IllegalInstruction, "coprocessor")]
    [InlineData("mov r0, #0x30000; vmsr fpscr, r0", FaultKind.IllegalInstruction, "vector mode")]
    [InlineData("udf", FaultKind.IllegalInstruction, "udf")]
    public void FaultsSayWhatHappened(string source, FaultKind kind, string words)
    {
        var fault = Running.Fault("arm", $"main: {source}; bx lr");
        Assert.Equal(kind, fault.Kind);
        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AnAccessThatFaultsLeavesItsBaseAlone()
    {
        var machine = Running.Load("arm", "main: mov r1, #16; ldr r0, [r1, #4]!; bx lr");
        Assert.Throws<MachineFaultException>(() => machine.Run());
        Assert.Equal(16, machine.GetRegister<int>("r1"));
    }

    [Theory]
    [InlineData("arm")]
    [InlineData("arm-armsim")]
    [InlineData("arm-keil")]
    public void ABranchToItselfHalts(string id) => Assert.Equal(0, Running.Run(id, "main:\n mov r0, #5\nstop:\n b stop").ExitCode);
}
