using AsmDsl.Machines.PowerPc;
using AsmDsl.Semantics;
using AsmDsl.Tests.Support;
using static AsmDsl.Tests.PowerPc.PowerPcTools;

namespace AsmDsl.Tests.PowerPc;

/// <summary>What instructions do, against qemu-ppc.</summary>
public class PowerPcExecutionTests
{
    // The digests of what qemu-ppc 7.2 printed.
    public static TheoryData<bool, int, string> Frozen => new()
    {
        { false, 1, "302ef5a8cfa9234e" },
        { true, 2, "6c8edad50215a6cf" },
    };

    [Theory]
    [MemberData(nameof(Frozen))]
    public void RandomProgramsGiveQemusResults(bool isFloat, int seed, string digest) =>
        Assert.Equal(digest, Sparc.SparcTools.Digest(Output(new RandomPrograms(isFloat, seed).Source)));

    [OracleTheory(As, Ld, Qemu)]
    [MemberData(nameof(Frozen))]
    public void TheFrozenResultsAreQemus(bool isFloat, int seed, string digest) =>
        Assert.Equal(digest, Sparc.SparcTools.Digest(QemuOutput(new RandomPrograms(isFloat, seed).Source)));

    [OracleTheory(As, Ld, Qemu)]
    [InlineData(false)]
    [InlineData(true)]
    public void MoreRandomProgramsAgreeWithQemu(bool isFloat)
    {
        // ASMDSL_CASES asks for a longer search.
        var count = int.TryParse(Environment.GetEnvironmentVariable("ASMDSL_CASES"), out var asked) ? asked : 1;
        foreach (var program in Enumerable.Range(100, count).Select(seed => new RandomPrograms(isFloat, seed)))
        {
            AssertSame(QemuOutput(program.Source), Output(program.Source), RandomPrograms.RecordSize, program.Steps);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheQuickPathAgreesWithExactArithmetic(bool isSingle)
    {
        var random = new Random(1);
        for (var i = 0; i < 30_000; i++)
        {
            var task = random.Next(3) == 0 ? FloatTask.MultiplyAdd : (FloatTask)random.Next((int)FloatTask.CompareOrdered + 1);
            var rounds = task == FloatTask.Round || (isSingle && task < FloatTask.Round);
            var code = (ulong)task + (rounds ? QuickFloat.Single : 0);
            var a = RandomPrograms.Number(random, isSingle, 0);
            var b = task is FloatTask.SquareRoot or FloatTask.Round or FloatTask.ToInteger or FloatTask.Truncate
                ? 0
                : RandomPrograms.Number(random, isSingle, a);
            var c = task == FloatTask.MultiplyAdd ? RandomPrograms.Number(random, isSingle, 0x3FFUL << 52) : 0;

            var (bits, raised) = (task, isSingle) switch
            {
                (FloatTask.MultiplyAdd, true) => (QuickFloat.SingleMultiplyAdd(a, b, c), QuickFloat.SingleMultiplyAddRaised(a, b, c)),
                (FloatTask.MultiplyAdd, false) => (QuickFloat.MultiplyAdd(a, b, c), QuickFloat.MultiplyAddRaised(a, b, c)),
                _ => (QuickFloat.Result(a, b, code), QuickFloat.Raised(a, b, code)),
            };

            var exact = ExactFloat.Apply(task, rounds, a, b, c, Rounding.Nearest);
            Assert.Equal((task, a, b, c, exact), (task, a, b, c, (bits, (FloatStatus)raised)));
        }
    }

    [Theory]
    [InlineData("rfi", FaultKind.PrivilegedInstruction)]
    [InlineData("wrteei 1", FaultKind.PrivilegedInstruction)]
    [InlineData("mtpit 3", FaultKind.PrivilegedInstruction)]
    [InlineData("mfspr 3, 26", FaultKind.PrivilegedInstruction)]
    [InlineData("li 3, 5; twlgti 3, 4", FaultKind.UnhandledTrap)]
    [InlineData("li 0, 999; sc", FaultKind.UnhandledTrap)]
    [InlineData("lwz 3, 0(0)", FaultKind.InvalidAddress)]
    [InlineData("addi 3, 1, 2; lwarx 3, 0, 3", FaultKind.MisalignedAccess)]
    [InlineData("mtfsb1 24; fdiv 1, 2, 2", FaultKind.FloatingPoint)]
    [InlineData(".long 0x84630004", FaultKind.IllegalInstruction)]
    public void FaultsHaveTheirKinds(string source, FaultKind kind) =>
        Assert.Equal(kind, Assert.Throws<MachineFaultException>(() => Running.Run(Id, $"main: {source}; blr")).Kind);

    [Theory]
    [InlineData("li 3, 5; twlti 3, 4; twlgti 3, 5; twnei 3, 5", 5)]
    [InlineData("mflr 4; ori 4, 4, 3; mtlr 4; li 3, 7", 7)]
    [InlineData("li 3, 9; mtctr 3; bdnz .; mfctr 3", 0)]
    [InlineData("mftb 4; nop; nop; mftb 3; sub 3, 3, 4", 3)]
    [InlineData("li 3, -1; stw 3, -36(1); stw 3, -64(1); addi 4, 1, -36; dcbz 0, 4; lwz 3, -36(1)", 0)]
    [InlineData("mflr 5; bcl 20, 31, 1f; 1: mflr 3; mtlr 5", 8)]
    [InlineData("mflr 5; li 3, 1; cmpwi 3, 0; beql 1f; 1: mflr 3; mtlr 5", 16)]
    [InlineData("li 3, 1; stw 3, -8(1); lfs 1, -8(1); fadds 1, 1, 1; mffs 1; stfd 1, -8(1); lwz 3, -4(1); srwi 3, 3, 12", 0b10100)]
    public void MainGivesItsStatus(string source, int status) => Assert.Equal(status, Running.Run(Id, $"main: {source}; blr").ExitCode);
}
