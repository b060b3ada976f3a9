using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Analysis;

public class SuppressionTests
{
    [Theory]
    [InlineData("f: retl ! asmdsl-ignore ASM2001", null)]
    [InlineData("f: retl /* asmdsl-ignore asm2004, ASM2001: the loader adds it */", null)]
    [InlineData("f: retl ! asmdsl-ignore", null)]
    [InlineData("  ! asmdsl-ignore ASM2001\nf: retl", null)]
    [InlineData("! asmdsl-ignore-file ASM2001\n\nf: retl", null)]
    [InlineData("f: retl ! asmdsl-ignore ASM2004", "ASM2001 1:4")]
    [InlineData("f: nop ! asmdsl-ignore ASM2001\nretl", "ASM2001 2:1")]
    [InlineData("f: mov 5000, %o0 ! asmdsl-ignore ASM1001", "ASM1001 1:8")]
    public void ACommentSilencesWarningsButNotErrors(string source, string? expected) =>
        Assert.Equal(expected, Assembled.From("sparc", source).Findings.SingleOrDefault());

    [Fact]
    public void AFileSilencesOnlyItself() =>
        Assert.Equal("2.asm", Assembled.From("sparc", "! asmdsl-ignore-file\nf: retl", "g: retl").Diagnostics.Single().Location.Path);
}
