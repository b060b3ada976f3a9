using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Assembling;

public sealed class LinkTests
{
    [Fact]
    public void EachFileKeepsItsOwnLocalNames() =>
        Assert.Equal(
            "00010000 00010008 00010008", Assembled.From("sparc", "own: .word own, other", ".global other\nown: other: .word own").Hex());

    [Fact]
    public void SectionsOfOneNameAreJoinedAtTheirAlignment()
    {
        var image = Assembled.From("sparc", ".data; a: .byte 1", ".data; .align 16; b: .byte 2").Image;

        Assert.Equal(16, image.FindSymbol("b")!.Value - image.FindSymbol("a")!.Value);
        Assert.Single(image.Segments);
    }

    [Fact]
    public void AWeakDefinitionGivesWay() =>
        Assert.Equal("00010004 00000007", Assembled.From("sparc", ".weak f\nf: .word f", ".global f\nf: .word 7").Hex());

    [Fact]
    public void TheEntryMayBeInAnyFile() =>
        Assert.Equal(0x10004UL, Assembled.From("sparc", "main: .word 0", ".global _start\n_start: .word 0").Image.Entry);

    [Theory]
    [InlineData(".global f\nf:", ".global f\nf:", "2.asm(2,1): error ASM0004: 'f' is already exported from 1.asm(2,1)")]
    [InlineData(".word f", "\nf:", "1.asm(1,7): error ASM0003: 'f' is not defined; 2.asm(2,1) defines it, but does not export it")]
    [InlineData(".word cuont", ".global count\ncount:", "1.asm(1,7): error ASM0003: 'cuont' is not defined; did you mean 'count'?")]
    public void AMistakeBetweenFilesNamesBoth(string first, string second, string start) =>
        Assert.StartsWith(start, Assert.Single(Assembled.From("sparc", first, second).Diagnostics).ToString(), StringComparison.Ordinal);

    [Fact]
    public void OverlappingCodeIsAnError()
    {
        var assembled = Assembled.From("wi11", " .ORIG x3000\n .BLKW #2\n .END", " .ORIG x3001\n .FILL #0\n .END");

        Assert.Equal("ASM0008", Assert.Single(assembled.Diagnostics, IsError).Id);
    }

    private static bool IsError(AssemblyDiagnostic diagnostic) => diagnostic.Severity == AssemblySeverity.Error;
}
