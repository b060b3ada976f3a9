using AsmDsl.Diagnostics;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Ibcm;

public class IbcmFileTests
{
    private const string Doubler = "top: readH\nstore n\nadd n\nshiftL A\nprintH\nhalt\nn: dw BEEF";

    [Theory]
    [InlineData("a.ibcm", "// title\r\n\r\n  1000\t000 readH\r\n# note\r\n1800and anything at all\r\nb000", "1000 1800 B000")]
    [InlineData("a.txt", "C001 jump\n0000", "C001 0000")]
    [InlineData("a.ibcm", "go: readH\nhalt", "1000 0000")]
    [InlineData("a.ibcm", "5002 add two\n5002 add two\n0002", "5002 5002 0002")]
    public void OnlyTheFirstFourCharactersCount(string path, string text, string words)
    {
        var program = InMemory.Load("ibcm", path, text);
        Assert.Equal(words, program.Hex());
        Assert.Empty(program.Findings);
    }

    [Theory]
    [InlineData("1000 000\n18OO 001\n0000 002", "ASM0001 2:1")]
    [InlineData("1OOO 000\n0000 001", "ASM0001 1:1")]
    [InlineData("1000\n18\n0000", "ASM0001 2:1")]
    [InlineData("1000 000\nB000 001\n1800 001\nB000 002\n0000 003", "ASM0010 3:6")]
    public void OneSlipGivesOneDiagnostic(string text, string finding) => Assert.Equal([finding], InMemory.Load("ibcm", "a.ibcm", text).Findings);

    [Theory]
    [InlineData("a.asm", Doubler)]
    [InlineData("a.ibcm", "// top\n1000 000 top readH\n4004 001 store n // keep\n1800 002 printH\n0000 003 halt\n0000 004 n dw 0")]
    public void DamageIsSurvived(string path, string text) => Damage.AssertIsSurvived("ibcm", path, text);

    [Fact]
    public void AProgramMustFitMemory() =>
        Assert.Equal(["ASM0008 4097:1"], InMemory.Load("ibcm", "a.ibcm", string.Concat(Enumerable.Repeat("0000\n", 4097))).Findings);

    [Fact]
    public void TheLabelColumnLendsNames()
    {
        var symbols = InMemory.Load("ibcm", "a.ibcm", "3003 000 top load store\n5003 001 add store\n0000 002 top halt\n4000 003 store dw").Image.Symbols;
        Assert.Equal([("top", 0L), ("store", 3L)], symbols.Select(symbol => (symbol.Name, symbol.Value)));
    }

    [Fact]
    public void AWrittenFileLoadsAgainWithItsLabels()
    {
        var text = Assembled.From("ibcm", Doubler).ObjectText();
        var loaded = InMemory.Load("ibcm", "a.ibcm", text);

        Assert.StartsWith("1000  000  top        readH\n4006  001             store n\n", text, StringComparison.Ordinal);
        Assert.Equal(("1000 4006 5006 200A 1800 0000 BEEF", text), (loaded.Hex(), loaded.ObjectText()));
    }

    [Fact]
    public void ABinaryImageIsLittleEndian()
    {
        var program = Assembled.From("ibcm", Doubler);
        var bytes = program.Image.Machine.ObjectFormats[1].Write(program.Program, new DiagnosticBag());

        Assert.Equal((8192, "00100640"), (bytes.Length, Convert.ToHexString(bytes, 0, 4)));
        Assert.Equal("1800\n", InMemory.Load("ibcm", "a.out", bytes).Run("3").Output);
        Assert.Equal("1800\n", InMemory.Load("ibcm", "a.bin", bytes[..14]).Run("3").Output);
        Assert.Equal(["ASM0009 1:1"], InMemory.Load("ibcm", "a.bin", bytes[..13]).Findings);
    }
}
