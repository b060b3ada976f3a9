using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Assembling;

public sealed class RecoveryTests
{
    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void EveryMistakeIsReportedAtItsToken(string newline)
    {
        string[] lines =
            ["f:\tadd %o0, 4096, %o0", "\tlod [%o0], %o1", "\tadd %o0 %o1", "\t.word nowhere; .ascii \"open", "/* a", "b */ f: retl", "\tnop"];

        var findings = Assembled.From("sparc", string.Join(newline, lines)).Findings;

        Assert.Equal(["ASM1001 1:13", "ASM0002 2:2", "ASM0001 3:10", "ASM0003 4:8", "ASM0001 4:24", "ASM0004 6:6"], findings);
    }

    [Theory]
    [InlineData("sparc", "loop: bad 1\n ba loop\n nop", "ASM0002 1:7")]
    [InlineData("sparc", "size = )\n.skip size\n.word size", "ASM0001 1:8")]
    [InlineData("sparc", "f: retl\n ad %o0, 1, %o0", "ASM0002 2:2")]
    [InlineData("sparc", ".include \"gone.s\"\n.word defined_there", "ASM0006 1:10")]
    [InlineData("sparc", ".macro m\n.word later\nlater:", "ASM0001 1:1")]
    [InlineData("sparc", ".word 1 /* open", "ASM0001 1:9")]
    [InlineData("wi11", " .ORIG x3000\nN .EQU ?\n ADD R0,R0,N\n TRAP x25\n .END", "ASM0001 2:8")]
    public void NothingElseIsBlamedForAMistake(string machine, string source, string finding) =>
        Assert.Equal([finding], Assembled.From(machine, source).Findings);

    [Fact]
    public void AnUnknownInstructionSuggestsTheNearest() =>
        Assert.EndsWith(
            "did you mean 'restore'?", Assert.Single(Assembled.From("sparc", "retsore").Diagnostics).Message, StringComparison.Ordinal);

    [Fact]
    public void AMistakeInAMacroIsReportedAtTheCallWithItsExpansion()
    {
        var found = Assert.Single(Assembled.From("sparc", ".macro put n\n.byte \\n\n.endm\nput 1\n  put 300\n").Diagnostics);

        Assert.Equal(("ASM1001", 5, 3), (found.Id, found.Location.Line, found.Location.Column));
        Assert.Contains(".byte 300", found.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AMistakeInARepeatIsReportedOnce() =>
        Assert.Equal(["ASM1001 2:7"], Assembled.From("sparc", ".rept 3\n.byte 300\n.endr").Findings);

    [Fact]
    public void MacrosRepeatsAndConditionalsNest() =>
        Assert.Equal(
            "03030202 0101", Assembled.From("sparc", ".macro down n\n.if \\n\n.rept 2\n.byte \\n\n.endr\ndown \\n-1\n.endif\n.endm\ndown 3").Hex());
}
