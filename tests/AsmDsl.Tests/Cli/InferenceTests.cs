namespace AsmDsl.Tests.Cli;

public sealed class InferenceTests
{
    private const string PrintAndExit = "li $v0, 1\nsyscall\nli $v0, 10\nsyscall\n";
    private const string PlainSic = "COPY START 0\nFIRST LDA FAR\nHALT J HALT\n RESB 5000\nFAR WORD 5\n END FIRST\n";

    [Theory]
    [InlineData("wi11", "Five .ORIG x100\n AND R0,R0,#0\n TRAP x31\n TRAP x25\n .END")]
    [InlineData("ram", "WRITE =5\nHALT\n")]
    [InlineData("anna-plus", "lli r1 5\nmul r1 r1 r1\nout r1\n.halt\n")]
    [InlineData("sparc", ".global _start\n_start: mov 1, %g1\nclr %o0\nta 0x10\n")]
    [InlineData("sparc", ".global main\nmain: retl\nclr %o0\n")]
    [InlineData("sparc-isem", "start: mov 65, %o0\nta 1\nta 0\n")]
    [InlineData("sparc-isem", "main: mov 65, %o0\nta 1\nta 0\n")]
    [InlineData("sparc-sunos", ".global main\nmain: clr %o0\nmov 1, %g1\nta 0\n")]
    [InlineData("mips", "main: li $a0, 1\nj done\nother: li $a0, 2\ndone: " + PrintAndExit)]
    [InlineData("mips-delayed", "main: j next\nli $a0, 2\nnext: j done\naddu $a0, $a0, $a0\ndone: " + PrintAndExit)]
    [InlineData("mips-mars", "li $a0, 2\n" + PrintAndExit)]
    [InlineData("mips-mars", "# For MARS\nmain: li $a0, 010\n" + PrintAndExit)]
    [InlineData("mips", "# For SPIM\nmain: li $a0, 010\n" + PrintAndExit)]
    [InlineData("mips-mars-delayed", "j done\nnop\ndone: " + PrintAndExit)]
    [InlineData("m68000-easy68k", " ORG $1000\nSTART MOVEQ #1,D0\n SIMHALT\n END START\n")]
    [InlineData("mips", "main: li $t0, 6\ndiv $a0, $t0, $t0\n" + PrintAndExit)]
    public void TheTextDecides(string machine, string source)
    {
        using var shell = new Shell().With("a.asm", source);

        var (status, output, error) = shell.Run("run ~/a.asm");

        Assert.StartsWith($"asmdsl: chose {machine} from the text", error, StringComparison.Ordinal);
        Assert.Equal((status, output, string.Empty), shell.Run($"run -m {machine} ~/a.asm"));
        Assert.Equal(0, status);
    }

    [Fact]
    public void IdsThatRunItDifferentlyAreListedAndNoOthers()
    {
        // The addition is either skipped or in a delay slot.
        using var shell = new Shell().With("a.s", "main: li $a0, 1\nbnez $a0, done\naddi $a0, $a0, 1\ndone: " + PrintAndExit);

        var (status, output, error) = shell.Run("run ~/a.s");

        Assert.Equal((2, string.Empty), (status, output));
        Assert.Contains("It could be mips", error, StringComparison.Ordinal);
        Assert.Contains("mips-delayed", error, StringComparison.Ordinal);
        Assert.DoesNotContain("sparc", error, StringComparison.Ordinal);
        Assert.Equal(0, shell.Run("check ~/a.s").Status);
    }

    [Fact]
    public void ANumberThatToolsReadDifferentlyIsNotGuessedAt()
    {
        using var shell = new Shell().With("a.s", "main: li $a0, 010\n" + PrintAndExit);

        Assert.Contains("It could be mips or mips-mars, which", shell.Run("run ~/a.s").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AnExtensionAndAnObjectFileKeepTheirMeaning()
    {
        using var shell = new Shell().With("a.x68", " ORG $1000\nSTART MOVEQ #1,D0\n SIMHALT\n END START\n");

        Assert.Contains("chose m68000, but the text looks like m68000-easy68k", shell.Run("build -o ~/a.s68 ~/a.x68").Error, StringComparison.Ordinal);
        Assert.Equal((0, string.Empty, string.Empty), shell.Run("run ~/a.s68"));
    }

    [Fact]
    public void AProgramWithAMistakeGetsItsOwnMachinesError()
    {
        using var shell = new Shell().With("a.asm", "main: lii $a0, 1\n" + PrintAndExit);

        var (status, _, error) = shell.Run("run ~/a.asm");

        Assert.Equal(1, status);
        Assert.Contains("a.asm(1,7): error ASM0002: 'lii' is not an instruction or directive of mips", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Take a large bowl.\nBreak two eggs into it.\nThen add the sugar.\nStir it all well.\n")]
    [InlineData("section .text\n_start:\n mov eax, 1\n xor ebx, ebx\n add eax, ebx\n int 0x80\n")]
    public void TextForNoMachineIsNotGuessedAt(string text)
    {
        using var shell = new Shell().With("a.asm", text);

        Assert.Contains("cannot tell which machine", shell.Run("run ~/a.asm").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("check")]
    [InlineData("build -o ~/a.obj")]
    public void AFailureNamesTheIdThatWouldDo(string verb)
    {
        using var shell = new Shell().With("a.asm", PlainSic);

        var (status, _, error) = shell.Run($"{verb} -m sicxe ~/a.asm");

        Assert.Equal(1, status);
        Assert.Contains("try -m sic\n", error, StringComparison.Ordinal);
    }

    [Fact]
    public void AMistakeUnderEveryIdNamesNone()
    {
        using var shell = new Shell().With("a.asm", PlainSic.Replace("LDA", "LQQ", StringComparison.Ordinal));

        Assert.DoesNotContain("try -m", shell.Run("run -m sicxe ~/a.asm").Error, StringComparison.Ordinal);
    }
}
