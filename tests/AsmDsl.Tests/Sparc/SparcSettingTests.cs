using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

public class SparcSettingTests
{
    private const string WordAfterByte = "main: set word, %o0; retl; ld [%o0], %o0; .data; .byte 1; word: .word 0x01020304";

    // The words are those of GNU as 2.40.
    [Theory]
    [InlineData("mov 0x10E0, %l0", "A01030E0", "-3872")]
    [InlineData("add %g1, 8191, %g1", "82007FFF", "-1")]
    [InlineData("ld [%fp - 4097], %o0", "D007AFFF", "4095")]
    public void AnImmediateWrapsOnlyWhenAsked(string line, string word, string real)
    {
        var refused = Assert.Single(Assembler.Assemble("sparc", line).Diagnostics, found => found.Id == "ASM1001");
        Assert.Contains("--set wrap-immediates=1", refused.Message);

        var result = Assembler.Assemble("sparc+wrap-immediates", line);
        var image = result.Image!.Image;
        Assert.Contains(result.Diagnostics, found => found.Message.Contains($"so it becomes {real};"));
        Assert.Equal(word, Convert.ToHexString(image.Segments[0].Cells.Bytes, 0, 4));
    }

    [Fact]
    public void WhatGnuAsRefusesNeverWraps() =>
        Assert.Contains(Assembler.Assemble("sparc+wrap-immediates", "mov 8192, %l0").Diagnostics, found => found.Id == "ASM1001");

    [Theory]
    [InlineData("main: jmp done; nop; done: retl; nop")]
    [InlineData("done: retl; nop; main: jmp done; nop")]
    public void AJumpToALabelIsToldOfBa(string source) =>
        Assert.Contains(Assembler.Assemble("sparc", source).Diagnostics, found => found.Message.EndsWith("write ba done", StringComparison.Ordinal));

    [Fact]
    public void AMisalignedLoadCompletesOnlyWhenAsked()
    {
        var fault = Assert.Throws<MachineFaultException>(() => Running.Load("sparc", WordAfterByte).Run());
        Assert.Contains("--set misaligned=1", fault.Message);
        Assert.Equal(4, Running.Load("sparc+misaligned", WordAfterByte).Run().ExitCode);
    }

    [Fact]
    public void ARunCannotChangeAFixedSetting()
    {
        var options = new RunOptions { Settings = new Dictionary<string, long> { ["misaligned"] = 1 } };
        Assert.Contains("sparc+misaligned=1", Assert.Throws<ArgumentException>(() => Running.Load("sparc", WordAfterByte, options)).Message);
    }

    [Fact]
    public void AStoredImageKeepsItsSettings()
    {
        var image = Assembler.Assemble("SPARC+Wrap-Immediates=0x1+misaligned", WordAfterByte).Image!.Image;
        var stored = ImageReader.Read(ImageWriter.Write(image), MachineCatalogue.Find);
        Assert.Equal("sparc+misaligned+wrap-immediates", stored.Machine.FullId);
        Assert.Same(MachineCatalogue.Find("sparc"), MachineCatalogue.Find("sparc+misaligned+misaligned=0"));
    }

    [Theory]
    [InlineData("sparc+wrap", "sparc has no setting 'wrap'")]
    [InlineData("sparc+misaligned=2", "from 0 to 1")]
    [InlineData("hram0+gap", "needs a value")]
    [InlineData("spark+misaligned", "no machine 'spark'")]
    public void AWrongSettingIsExplained(string id, string reason) =>
        Assert.Contains(reason, Assert.Throws<ArgumentException>(() => Assembler.Assemble(id, "")).Message);
}
