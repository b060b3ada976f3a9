using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sic;

/// <summary>The kinds of source that public coursework has. The bytes under sicxe-sictools are those of SicTools 2.0.1.</summary>
public class SicCourseworkTests
{
    private const string Tools = "sicxe-sictools";
    private const string Sizes = "p START 0\n LDA #last\n LDA #size\n LDA #words\n LDA #early\nh J h\nearly EQU last-tab\n"
        + "tab RESW 2\nlast EQU *\nsize EQU last-tab\nwords EQU size/3\n";

    [Theory]
    [InlineData(Tools)]
    [InlineData("sicxe")]
    public void OrgMovesOnlyTheCounterOfItsOwnBlock(string machine)
    {
        var source = "p START 0\n BYTE 1\n USE a\n BYTE 2\n ORG 32\n BYTE 3\n USE b\n BYTE 4\n USE a\n ORG\n BYTE 5\n USE\n BYTE 6\n";

        Assert.Equal(["entry 0", "0=1", "1=6", "2=2", "3=5", "4=4", "20=3"], ObjectFiles.Link(machine, source).Contents());
    }

    [Fact]
    public void ABlockThatOrgDoesNotBringBackEndsWhereItWent()
    {
        var source = "p START 16\n BYTE 1\n USE a\n ORG 32\n BYTE 2\n USE b\n BYTE 3\n END p\n";

        Assert.Equal(["entry 10", "10=1", "20=2", "21=3"], ObjectFiles.Link(Tools, source).Contents());
    }

    [Fact]
    public void EquatesGetTheModesThatSicToolsChooses() =>
        Assert.StartsWith("01 00 15 01 00 06 01 2F F9 01 2F FA", Assembled.From(Tools, Sizes).Hex(), StringComparison.Ordinal);

    [Theory]
    [InlineData("h LDA #n\n J h\nn EQU a-b\na EQU 5\nb EQU 2\n", "01 00 03")]
    [InlineData("h LDA #n\n J h\nn EQU a+b\na EQU 5\nb EQU 2\n", "01 20 04")]
    [InlineData("h LDA #n\n J h\ne EQU *\nn EQU e / 3 - h / 3\n", "01 00 02")]
    public void TheShapeOfAnEquateDecidesItsMode(string source, string bytes) =>
        Assert.StartsWith(bytes, Assembled.From(Tools, source).Hex(), StringComparison.Ordinal);

    [Fact]
    public void EquatesGetTheirTrueModesInAProgramThatMoves()
    {
        foreach (var file in (string[])[Sizes, ObjectFiles.Assemble(Tools, Sizes)])
        {
            var simulator = new Simulator(ObjectFiles.Link(Tools, 0x100, file).GetImageOrThrow());
            simulator.Start();
            foreach (var expected in (int[])[0x115, 6, 2, 6])
            {
                simulator.Step();
                Assert.Equal(expected, simulator.GetRegister<int>("A"));
            }
        }
    }

    [Theory]
    [InlineData(Tools, "h J h\n LDA #9 - 1\n BYTE 1, 2\n", "3F 2F FD 01 00 08 01 02", 0)]
    [InlineData(Tools + "+drop", "h J h\n LDA #9 - 1\n BYTE 1, 2\n", "3F 2F FD 01 00 09 01", 2)]
    [InlineData(Tools + "+drop", "h LDA h+3,X\n J h\n", "03 2F FD 3F 2F FA", 1)]
    [InlineData(Tools, "h COMPR X,Acc\n J h\n", "A0 10 3F 2F FB", 1)]
    [InlineData(Tools, "h TIXR T3\n J h\n", "B8 50 3F 2F FB", 1)]
    public void WhatSicToolsDropsIsNeverDroppedInSilence(string machine, string source, string bytes, int warnings)
    {
        var program = Assembled.From(machine, source);

        Assert.Equal(bytes, program.Hex());
        Assert.Equal(warnings, program.Diagnostics.Count(found => found.Id == "ASM0010"));
    }

    [Theory]
    [InlineData(Tools, "n\n. five\n\nEQU 5\nh\nLDA #n\nend\nadd\n J h\n", "01 00 05 3F 2F FA")]
    [InlineData(Tools, "a EQU b+1\nb EQU 2\np START a\n WORD a\n", "00 00 03")]
    [InlineData(Tools, " LDF =FLOT X'4001'\n", "73 20 00 40 01 00 00 00 00")]
    [InlineData("sic", "# first\n  # second\nV LDA V#load\n RSUB # back\n END # done\n", "00 00 00 4C 00 00")]
    [InlineData("sicxe", " LDA =X'07'\n LTORG\n *\t=X'07'\n BYTE 1\n", "03 20 00 07 01")]
    public void HabitsOfCoursesAreRead(string machine, string source, string bytes) =>
        Assert.Equal(bytes, Assembled.From(machine, source).Hex());

    [Fact]
    public void AnIndexAfterAnIndirectOperandIsNamed()
    {
        var found = Assert.Single(Assembled.From("sicxe", "P LDCH @P,X\n").Diagnostics);

        Assert.Contains("cannot be indexed", found.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void StartStillComesBeforeEveryLabel() =>
        Assert.Equal(["ASM0001 2:3"], Assembled.From("sicxe", "X EQU *\nP START 100\n RSUB\n").Findings);

    [Fact]
    public void SicToolsIgnoresAStreamThatIsUsedTheWrongWay() =>
        Assert.Equal("A", Running.Run(Tools, " LDA #9\n WD #0\n RD #1\n ADD #65\n WD #1\nh J h\n").Output);

    [Theory]
    [InlineData("cat RD #0\n WD #1\n J cat\n")]
    [InlineData(" LDA #1\nraw BYTE X'074000'\n BYTE X'534006'\n STA v\nh J h\nv RESW 1\n")]
    public void CorrectProgramsGetNoWarning(string source) => Assert.Empty(Assembled.From(Tools, source).Findings);
}
