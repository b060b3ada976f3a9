using AsmDsl.Tests.Cli;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Assembling;

/// <summary>One mistake gives one error, however often what it spoils is used.</summary>
public sealed class CauseTests
{
    private const int Uses = 200;

    [Fact]
    public void ValuesThatM4WorksOutFromOneConstantGiveOneError()
    {
        var slots = Enumerable.Range(1, 6).Select(slot => $"define(slot{slot}, eval(base + {4 * slot}))\nst %o0, [%fp + slot{slot}]\n");

        var assembled = Assembled.From("sparc", "define(base, 80000)\n" + string.Concat(slots));

        Assert.Contains("and 5 other errors", Assert.Single(Errors(assembled)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sparc", "SIZF = 8\n", "add %o0, SIZE, %o0\n", "", "ASM0003 1:1")]
    [InlineData("sparc", "nop\n", "add %o0, SIZE, %o0\n", "", "ASM0003 2:10")]
    [InlineData("sparc", "SIZE = 80000\n", "add %o0, SIZE + 4, %o0\n", "", "ASM1001 1:1")]
    [InlineData("sparc", "WIDE = 80000\nHALF = WIDE / 2\n", "add %o0, HALF, %o0\n", "", "ASM1001 1:1")]
    [InlineData("sparc", "define(SIZE, 80000)\n", "add %o0, SIZE, %o0\n", "", "ASM1001 1:14")]
    [InlineData("sparc", "define(sum_x, l0)\n", "inc %sum_r\n", "", "ASM0001 1:8")]
    [InlineData("sparc", ".macro bump r\nnop\nadq \\r, 1, \\r\n.endm\n", "bump %o1\n", "", "ASM0002 3:1")]
    [InlineData("sparc", ".macro bunp r\ninc \\r\n.endm\n", "bump %o1\n", "", "ASM0002 1:8")]
    [InlineData("mips", ".eqv SIZE 40\n", "sll $t0, $t0, SIZE\n", "", "ASM1001 1:6")]
    [InlineData("mips", ".eqv SUM $t11\n", "addu SUM, $t0, $t1\n", "", "ASM0001 1:11")]
    [InlineData("mips", ".macro show (%n)\nli $a0, %n\nsyscal\n.end_macro\n", "show (5)\n", "", "ASM0002 3:1")]
    [InlineData("mips", ".macro show (%m)\nli $a0, %n\n.end_macro\n", "show (5)\n", "", "ASM0001 2:10")]
    [InlineData("mips", ".macro show (%n, %m)\nli $a0, %n\n.end_macro\n", "show (5)\n", "", "ASM0001 1:8")]
    [InlineData("m68000", "STEP EQU 9\n", " ADDQ.W #STEP,D0\n", "", "ASM1001 1:1")]
    [InlineData("m68000", "BUMP MACRO\n ADDQ.W #9,\\1\n ENDM\n", " BUMP D1\n", "", "ASM1001 2:10")]
    [InlineData("sicxe", "P START 0\nBUMP MACRO &V\n LDQ &V\n MEND\n", " BUMP #1\n", " END\n", "ASM0002 3:2")]
    [InlineData("sicxe", "P START 0\n", " LDA FAR\n", " RESB 5000\nFAR WORD 1\n END\n", "ASM1003 203:1")]
    [InlineData("wi11", "P .ORIG x0\n", " LD R1,Far\n", " .BLKW #600\nFar .FILL #1\n .END\n", "ASM1002 203:1")]
    [InlineData("hram0", "BEGIN MACRO bump 1\nadq r1, r1, args[0]\nEND MACRO\nBEGIN CODE\n", "bump r2\n", "hlt\nEND CODE\n", "ASM0002 2:1")]
    public void TheErrorIsAtTheCauseAndCountsTheOtherUses(string machine, string head, string use, string tail, string expected)
    {
        var assembled = Assembled.From(machine, head + Repeat(use, Uses) + tail);

        Assert.Equal([expected], assembled.Findings.Where(finding => finding[3] is '0' or '1'));
        Assert.Contains("and 199 other uses, at lines ", Assert.Single(Errors(assembled)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("mips", ".macor show (%n)\nli $a0, %n\n.end_macro\n", "show (5)\n")]
    [InlineData("sparc", "define(sum_x, %l0)\n", "clr %o0\nadd sum_r, 4, %o1\nmov 1, sum_r\n")]
    [InlineData("mips-mars", ".macor show (%n)\nli $a0, %n\n.end_macro\n", "show (5)\n")]
    [InlineData("mips", ".eqvv SUM $t1\n", "addu SUM, $t0, $t1\n")]
    [InlineData("mips", ".include \"absent.s\"\n", "show (5)\nhide\n")]
    [InlineData("m68000", "BUMP MACR0\n ADDQ.W #1,\\1\n ENDM\n", " BUMP D1\n")]
    [InlineData("m68000", "STEP EQQ 1\n", " ADDQ.W #STEP,D0\n")]
    [InlineData("sparc", "defin(sum_r, l0)\n", "inc %sum_r\n")]
    public void ABrokenDefinitionIsTheOnlyError(string machine, string head, string use)
    {
        var assembled = Assembled.From(machine, head + Repeat(use, Uses));

        Assert.Equal(1, Assert.Single(Errors(assembled)).Location.Line);
    }

    [Fact]
    public void UsesDoNotCountAgainstTheLimitOnErrors()
    {
        var assembled = Assembled.From("sparc", Repeat("call absent\nnop\n", 3000) + "bogus\n");

        Assert.Equal(["ASM0003", "ASM0002"], Errors(assembled).Select(error => error.Id));
    }

    [Fact]
    public void ManyVariablesPushedOffAPageGiveFiveErrors()
    {
        var numbers = Enumerable.Range(0, 40).ToList();
        var uses = string.Concat(numbers.Select(i => $" LD R1,V{i}\n"));
        var variables = string.Concat(numbers.Select(i => $"V{i} .FILL #1\n"));

        Assert.Equal(5, Errors(Assembled.From("wi11", $"P .ORIG x0\n{uses} .BLKW #600\n{variables} .END\n")).Count());
    }

    [Fact]
    public void SeparateMistakesStaySeparate()
    {
        var source = ".macro bump n\nadd %o0, \\n, %o0\n.endm\nbump 5000\nbump 6000\nbump 7000\ncall one\nnop\ncall two\nnop\n";

        Assert.Equal([4, 5, 6, 7, 9], Errors(Assembled.From("sparc", source)).Select(error => error.Location.Line));
    }

    [Fact]
    public void EveryUseIsStillFixed()
    {
        using var shell = new Shell().With("a.asm", "P START 0\n" + Repeat(" LDA FAR\n", 30) + "H J H\n RESB 5000\nFAR WORD 1\n END\n");

        Assert.Equal(0, shell.Run("check --fix -m sicxe ~/a.asm").Status);
        Assert.Equal(30, shell.Read("a.asm").Count(c => c == '+'));
    }

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static IEnumerable<AssemblyDiagnostic> Errors(Assembled assembled) =>
        assembled.Diagnostics.Where(found => found.Severity == AssemblySeverity.Error);
}
