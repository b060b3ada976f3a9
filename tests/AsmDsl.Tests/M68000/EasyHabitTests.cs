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
    public void Assembles(string source, string words) => Assert.Equal(words, Assembled.From("m68000", " " + source).Hex());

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
