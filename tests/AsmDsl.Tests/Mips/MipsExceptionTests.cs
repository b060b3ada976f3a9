using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Mips;

public class MipsExceptionTests
{
    // It comes first, as in many programs, and must not become the entry. It exits with the exception's code.
    private const string Handler = """
                .ktext 0x80000180
                mfc0 $s0, $13
                mfc0 $s1, $14
                mfc0 $s2, $8
                andi $a0, $s0, 0x7c
                srl $a0, $a0, 2
                li $v0, 17
                syscall
                .text

        """;

    [Theory]
    [InlineData("lw $t0, 1($gp)", 4, 4)]
    [InlineData("sh $t0, 1($gp)", 5, 5)]
    [InlineData("lw $t0, 0($zero)", 7, 4)]
    [InlineData("sw $t0, 0($zero)", 7, 5)]
    [InlineData("li $v0, 99\nsyscall", 8, 8)]
    [InlineData("break", 9, 9)]
    [InlineData("li $t1, 0\ndiv $t0, $gp, $t1", 9, 9)]
    [InlineData(".word 0xfc000000", 10, 10)]
    [InlineData("add $t0, $sp, $sp", 12, 12)]
    [InlineData("teqi $zero, 0", 13, 13)]
    public void AHandlerIsToldTheCodeAndWithoutOneItIsAFault(string source, int inSpim, int inMars)
    {
        foreach (var (id, code) in new[] { ("mips", inSpim), ("mips-mars", inMars) })
        {
            Assert.Equal(code, Running.Run(id, Handler + source).ExitCode);
            Running.Fault(id, source);
        }
    }

    [Fact]
    public void MarsGivesAHandlerBadInputButNotABadJump()
    {
        Assert.Equal(8, Running.Run("mips-mars", Handler + "li $v0, 5\nsyscall", "five\n").ExitCode);
        Assert.Equal(6, Running.Run("mips", Handler + "li $t0, 64\njr $t0").ExitCode);
        Assert.Equal(FaultKind.InvalidAddress, Running.Fault("mips-mars", Handler + "li $t0, 64\njr $t0").Kind);
    }

    [Fact]
    public void AnExceptionInADelaySlotNamesTheJump()
    {
        var machine = Running.Load("mips-delayed", Handler + "nop\nj on\nlw $t0, 2($gp)\non: nop");
        machine.Run();

        Assert.Equal(0x80000010, machine.GetRegister<uint>("$s0"));
        Assert.Equal(0x00400004, machine.GetRegister<int>("$s1"));
        Assert.Equal(0x10008002, machine.GetRegister<int>("$s2"));
    }

    [Fact]
    public void AHandlerMayBeInAFileOfItsOwnAndTheProgramStillEndsWithItsCode()
    {
        const string Skips = """
                    .kdata
            count:  .word 0
                    .ktext 0x80000180
                    la $a0, count
                    mfc0 $k0, $14
                    addiu $k0, $k0, 4
                    mtc0 $k0, $14
                    eret
            """;
        var program = Assembled.From("mips-mars", Skips, "break\nli $v0, 34\nsyscall");

        Assert.Equal("0x90000000", program.Run().Output);
    }

    [Theory]
    [InlineData("mips", "mfc0 $a0, $12", "0x3000ff10")]
    [InlineData("mips", "mtc0 $zero, $12\nmfc0 $a0, $12", "0x30000010")]
    [InlineData("mips", "mtc0 $gp, $3\nctc0 $sp, $3\nmfc0 $a0, $3", "0x10008000")]
    [InlineData("mips", "li $t0, 0x82\nctc1 $t0, $25\ncfc1 $a0, $31", "0x82000000")]
    [InlineData("mips", "li $a0, 7\nsc $a0, ($gp)", "0x00000001")]
    [InlineData("mips+plain-sc", "li $a0, 7\nsc $a0, ($gp)", "0x00000007")]
    [InlineData("mips-mars", "mtc0 $gp, $9\nmfc0 $a0, $9", "0x00000000")]
    public void RegistersAreAsInEachTool(string id, string source, string output) =>
        Assert.Equal(output, Running.Run(id, source + "\nli $v0, 34\nsyscall").Output);

    [Fact]
    public void AJumpOutOfTheKernelIsAssembledWithAWarning() =>
        Assert.Equal(["ASM0010 5:3"], Assembled.From("mips", "main: li $v0, 10\nsyscall\n.ktext 0x80000180\nnop\nj main").Findings);

    [Theory]
    [InlineData("main: addiu $t0, $gp, 1\nj main\n.ktext 0x80000180\nli $v0, 10\nsyscall", false)]
    [InlineData("main: lw $t0, 0xffff0004\nsw $t0, ($gp)\nj main", false)]
    [InlineData(".data\nkeys: .word 0xffff0000\n.text\nmain: lw $t0, keys\nlw $t0, ($t0)\nj main", false)]
    [InlineData("main: li $a0, 20\nli $v0, 32\nsyscall\nj main", false)]
    [InlineData("main: li $a0, -20\nli $v0, 1\nsyscall\nj main", true)]
    public void GamesAndProgramsWithHandlersNeedNotHalt(string source, bool isReported) =>
        Assert.Equal(isReported ? ["ASM3010 1:7"] : [], Assembled.From("mips-mars", source).Findings);
}
