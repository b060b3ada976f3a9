using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Assembling;

public sealed class LayoutTests
{
    [Theory]
    [InlineData(".byte 1; .align 4; .half 2", "01000000 0002")]
    [InlineData(".byte 1; .align 4, 0xEE; .byte 2", "01EEEEEE 02")]
    [InlineData(".skip 3, 7; .skip 2; .byte 9", "07070700 0009")]
    [InlineData(".byte 1; .org 6; .byte 2", "01000000 000002")]
    [InlineData("a: .ascii \"abc\"; .byte . - a", "61626303")]
    [InlineData(".byte end - start; start: .skip size, 1; end:; size = 3", "03010101")]
    [InlineData("n = 1; .byte n; n = n + 1; .byte n", "0102")]
    [InlineData("1: .byte 1f - 1b; .byte 0; 1: .byte 1f - 1b; 1:", "020001")]
    [InlineData(".asciz \"\\x41\\101\\té\"", "414109C3 A900")]
    public void DataLandsWhereItsDirectivesSay(string source, string hex) =>
        Assert.Equal(hex, Assembled.From("sparc", ".data\n" + source).Hex());

    [Fact]
    public void ASectionGoesOnWhereItLeftOff()
    {
        var program = Assembled.From("sparc", ".data; .byte 1; .text; nop; .data; .byte 2; .bss; .skip 1000000");

        Assert.Equal(("01000000", "0102"), (program.Hex(".text"), program.Hex(".data")));
        Assert.Equal((1000000, 0), program.Image.Segments.Select(segment => (segment.Length, segment.Cells.Count)).Last());
    }

    [Fact]
    public void TheSourceMapFindsEveryStatementOfALongFile()
    {
        const string FiveLines = " set 0x12345678, %o0\n nop\n.data\n.skip 70000\n.text\n";
        var source = AssemblySource.FromText("long.s", string.Concat(Enumerable.Repeat(FiveLines, 5000)));

        var image = Assembler.Link(Machines.MachineCatalogue.Find("sparc")!, [source], [], new(), new() { IncludesAnalysis = false }).Image;

        var code = image.SourceMap.Entries.Where(entry => entry.Kind == AsmDsl.Linking.ContentKind.Instruction);
        Assert.Equal(
            Enumerable.Range(0, 5000).SelectMany(SetAndNop),
            code.Select(entry => ((int)(entry.Address - image.Segments[0].Address), entry.Length, entry.Location.Line)));

        static (int Offset, long Length, int Line)[] SetAndNop(int repeat) =>
            [(12 * repeat, 8, (5 * repeat) + 1), ((12 * repeat) + 8, 4, (5 * repeat) + 2)];
    }

    [Theory]
    [InlineData("a: nop\na: nop", "ASM0004 2:1")]
    [InlineData(".word a\na = b\nb = a", "ASM0005 2:1")]
    [InlineData("a = a + 1", "ASM0005 1:1")]
    [InlineData("s: .skip e - s + 1\ne:", "ASM0005 1:10")]
    [InlineData(".skip missing", "ASM0003 1:7")]
    [InlineData(".skip -1", "ASM1001 1:7")]
    [InlineData(".word 1b", "ASM0003 1:7")]
    [InlineData(".bss\n.word 1", "ASM0008 2:1")]
    [InlineData(".byte 1\nnop\nnop", "ASM1005 2:1")]
    [InlineData(".skip 0xFFFFFFFF", "ASM0008 1:1")]
    public void WhatCannotBeLaidOutIsOneError(string source, string finding) =>
        Assert.Equal([finding], Assembled.From("sparc", source).Findings);

    [Fact]
    public void AListingShowsEachLineBesideItsCells()
    {
        var program = Assembled.From("sparc", "! note\nmain: set 0x12345678, %o0\n .skip 8\n .half 1\n").Program;

        Assert.Equal(
            """
                               (   1) ! note
            00010000  11048D15 (   2) main: set 0x12345678, %o0
            00010004  90122278 (   2)
            00010008           (   3)  .skip 8
            00010010  0001     (   4)  .half 1

            Symbols
            00010000  main

            """.ReplaceLineEndings("\n"),
            program.Machine.Listing.Write(program));
    }
}
