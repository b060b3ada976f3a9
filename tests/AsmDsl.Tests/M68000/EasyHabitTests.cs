using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.M68000;

/// <summary>What EASy68K accepts beyond Motorola's syntax.</summary>
public class EasyHabitTests
{
    [Theory]
    [InlineData("MOVE.W #( 1 + 2 )*(4 - 1),D0 * 2", "303C 0009")]
    [InlineData("MOVE.W (4 + 2,A0),D0 + 1", "3028 0006")]
    [InlineData("DC.B '(',1 + 1", "2801")]
    [InlineData("JSR.L (A0)\n JMP.W (A1)", "4E90 4ED1")]
    [InlineData("DC.W $FFFFFFF0+$30,$10000*$10000+1,(3<<31)<<1,-$FFFFFFFF,~M\nM EQU $FFFF0000", "0020 0001 0000 0001 FFFF")]
    [InlineData("DC.L $FFFFFFF0/2,-16>>2", "7FFF FFF8 FFFF FFFC")]
    [InlineData("MOVE.L SP,-(SP)\n MOVEQ #D1+1,D1\n DC.W SP,PC\nSP EQU 2\nD1 EQU SP\nPC EQU 4", "2F0F 7203 0002 0004")]
    [InlineData("ORG $1000\nN EQU 6\nN EQU 2*3\nGO EQU $1000\nGO\nGO DC.W N,GO", "0006 1000")]
    [InlineData("NOP\nA\n.R REG D1\n MOVEM .R,(A0)\nB\n.R REG A0\n MOVEM (A0),.R", "4E71 4890 0002 4C90 0100")]
    [InlineData("ADDQ #5.L,D6\n MOVEQ #1.L,D0\n LSL #1.L,D0\n BRA *.L", "5A46 7001 E348 60FE")]
    public void Assembles(string source, string words) => Assert.Equal(words, Assembled.From("m68000", " " + source).Hex());

    [Fact]
    public void AnIncludedFileFindsWhatIsBesideTheMainOne()
    {
        using var folder = new Workspace();
        Directory.CreateDirectory(folder.PathOf("lib"));
        folder.Write("main.x68", " INCLUDE 'lib\\a.x68'");
        folder.Write("lib/a.x68", " INCLUDE 'lib\\b.x68'");
        folder.Write("lib/b.x68", " DC.B 7");
        Assert.Equal([7], Assembler.AssembleFiles("m68000", folder.PathOf("main.x68")).GetImageOrThrow().Segments[0].GetUnits());
    }

    [Fact]
    public void IncbinKeepsEveryByte()
    {
        using var folder = new Workspace();
        folder.Write("main.x68", " ORG $1000\nSTART SIMHALT\nART INCBIN 'art.bin'\nAFTER DC.B 9\n END START");
        byte[] bytes = [0xFF, 0xFE, 0, 0x80, 13, 10, 0x1A];
        File.WriteAllBytes(folder.PathOf("art.bin"), bytes);
        var image = Assembler.AssembleFiles("m68000", folder.PathOf("main.x68")).GetImageOrThrow();
        Assert.Equal((byte[])[.. bytes, 9], new Simulator(image).Memory.View<byte>(image.Symbols["ART"], 8).ToArray());
    }

    [Theory]
    [InlineData("art.bin")]
    [InlineData("absent.bin")]
    public void IncbinNeedsBytes(string name) =>
        Assert.Equal(["ASM0006 2:9"], InMemory.Load("m68000", "main.x68", $" SIMHALT\n INCBIN {name}", ("art.bin", "text")).Findings);
}
