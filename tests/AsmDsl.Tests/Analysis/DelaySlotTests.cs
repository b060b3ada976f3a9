using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Analysis;

public class DelaySlotTests
{
    [Theory]
    [InlineData("f: retl", "ASM2001 1:4")]
    [InlineData("f: retl\n.word 5", "ASM2001 1:4")]
    [InlineData("f: retl\n.align 16\ng: retl\nnop", "ASM2001 1:4")]
    [InlineData("f: retl\n.data\n.word 1", "ASM2001 1:4")]
    [InlineData(".global g\nf: retl\ng: retl\nnop", "ASM2001 2:4")]
    [InlineData("f: retl\n! @routine void G()\ng: retl\nnop", "ASM2001 1:4")]
    [InlineData("f: retl\ng: inc %o0\nretl\nnop", "ASM2001 1:4")]
    [InlineData("f: retl\nset 0x12345, %o0", "ASM2003 2:1")]
    [InlineData("f: tst %o0\nbe f\nretl\nnop", "ASM2004 3:1")]
    [InlineData("f: retl\nadd %o0, 4096, %o0\ng: retl", "ASM1001 2:10,ASM2001 3:4")]
    [InlineData("f: retl\nmvo 1, %o0", "ASM0002 2:1")]
    [InlineData("f: ba f\ncall nowhere\nnop", "ASM2004 2:1,ASM0003 2:6")]
    public void MistakesAreFound(string source, string expected) =>
        Assert.Equal(expected.Split(','), Assembled.From("sparc", source).Findings);

    [Theory]
    [InlineData("f: ba,a f")]
    [InlineData("f: retl\nset 4095, %o0")]
    [InlineData("f: retl\n.empty\n.word 0x01000000")]
    [InlineData("f: jmp %l1\nrett %l2")]
    [InlineData("f: mov %o7, %g1\ncall 1f\n1: mov %o7, %o0\njmp %g1 + 8\nnop")]
    [InlineData("f: retl\n.data\n.word 1\n.text\nnop")]
    public void OddButCorrectSlotsAreLeftAlone(string source) => Assert.Empty(Assembled.From("sparc", source).Findings);

    [Fact]
    public void AnotherFileDoesNotFillASlot() => Assert.Equal(["ASM2001 1:4"], Assembled.From("sparc", "f: retl", "nop").Findings);

    [Theory]
    [InlineData("inc %o0\nretl", true)]
    [InlineData("inc %o1\ncmp %o0, 1\nbe f", true)]
    [InlineData("inc %o0\ncmp %o0, 1\nbe f", false)]
    [InlineData("addx %o1, 0, %o1\ncmp %o0, 1\nbe f", false)]
    [InlineData("st %o1, [%o2]\nld [%o3], %o0\ntst %o0\nbe f", false)]
    [InlineData("mov %o7, %g1\ncall f", false)]
    [InlineData("inc %o0\nagain: retl", false)]
    [InlineData("tst %o0\ninc %o1\nbe,a f", false)]
    [InlineData("set 0x12345, %o0\nretl", false)]
    [InlineData("restore\nretl", false)]
    [InlineData("be f\ninc %o0\nretl", false)]
    [InlineData("inc %o0\nba .+8", false)]
    public void OnlyAnIndependentInstructionMayFillASlot(string code, bool isOffered) =>
        Assert.Equal(isOffered, Assembled.From("sparc", $"f: {code}\nnop").Diagnostics.Any(found => found.Id == "ASM2002"));
}
