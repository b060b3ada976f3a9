using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Wi11;

public class Wi11AssemblerTests
{
    [Theory]
    [InlineData("ADD R1,R2,R3", "1283")]
    [InlineData("ADD R3,R3,#-1", "16FF")]
    [InlineData("AND R5,R5,R3", "5B43")]
    [InlineData("AND R3,R3,xF", "56EF")]
    [InlineData("NOT R2,R1", "947F")]
    [InlineData("BRN x3020\n BRZ x3020\n BRP x3020\n BRNZ x3020\n BRNP x3020\n BRZP x3020\n BRNZP x31FF", "0820 0420 0220 0C20 0A20 0620 0FFF")]
    [InlineData("JMP x3001\n JSR x3001\n JMPR R4,x10\n JSRR R2,#63\n RET", "4001 4801 C110 C8BF D000")]
    [InlineData("LD R1,x3100\n LDI R1,x3100\n LEA R1,x3100\n LDR R0,R4,xA", "2300 A300 E300 610A")]
    [InlineData("ST R5,x3002\n STI R3,x3002\n STR R2,R0,#1", "3A02 B602 7401")]
    [InlineData("TRAP x25\n DEBUG\n DBUG\n NOP", "F025 8000 8000 0000")]
    [InlineData("LD R0,=#-1\n LD R1,=#2\n LD R2,=xFFFF", "2003 2204 2403 FFFF 0002")]
    [InlineData("ADD Two,Two,Two\nTwo .EQU #2", "14A2")]
    [InlineData("ADD R0,R0,Low\n ADD R0,R0,High\nLow .EQU #-16\nHigh .EQU x1F", "1030 103F")]
    [InlineData(".STRZ \"a\\\"b\"\n .STRZ \"\\n;\"\n .STRZ \"c\\\" ; ends in a backslash", "0061 0022 0062 0000 005C 006E 003B 0000 0063 005C 0000")]
    public void Encodes(string body, string words) => Assert.Equal(words, Assembled.From("wi11", $"Test .ORIG x3000\n {body}\n .END").Hex());

    [Theory]
    [InlineData("P .ORIG\nL ADD R0,R0,L", "ASM1004 2:13")]
    [InlineData("P .ORIG\nL LDR R0,R1,L", "ASM1004 2:13")]
    [InlineData("P .ORIG\nL TRAP L", "ASM1004 2:8")]
    [InlineData("P .ORIG\nL NOT L,R1", "ASM1004 2:7")]
    [InlineData("P .ORIG\n .BLKW #513", "ASM1002 1:3")]
    [InlineData("P .ORIG\n LD R0,Far\n .BLKW #600\nFar .FILL #0", "ASM1002 2:8")]
    [InlineData("P .ORIG x3000\nL BR L\n TRAP x25", "ASM0010 2:3")]
    [InlineData("P .ORIG x3000\nA .EQU B\nB .EQU #1\n .FILL A", "ASM0003 2:8")]
    [InlineData("P .ORIG x3000\nA .EQU x10000\n .FILL A", "ASM1001 2:8")]
    [InlineData("P .ORIG x3000\n .BLKW N\nN .EQU #1", "ASM0005 2:8")]
    [InlineData("P .ORIG x3000\n .BLKW #0", "ASM1001 2:8")]
    [InlineData("P .ORIG x3000\n .EQU #1", "ASM0001 2:2")]
    [InlineData("P .ORIG x3000\n .FILL #0\nDone .END", "ASM0001 3:1")]
    [InlineData("P .ORIG x3000\nL .ENT L\n .FILL #0", "ASM0001 2:1")]
    [InlineData("P .ORIG x3000\n .FILL #0\n .END x10000", "ASM1001 3:7")]
    [InlineData("P .ORIG x3000\nR1 .FILL #0", "ASM0001 2:1")]
    [InlineData("P .ORIG x3000\nxAB .FILL #0", "ASM0001 2:1")]
    [InlineData("P .ORIG x3000\nQ .ORIG x4000", "ASM0001 2:3")]
    [InlineData("P .ORIG x3000\n ST R0,=#1", "ASM0001 2:8")]
    [InlineData("P .ORIG x3000\nEight .EQU #8\n NOT Eight,R0", "ASM1001 3:6")]
    [InlineData("P .ORIG\n .ENT Gone\n .FILL #0", "ASM0003 2:7")]
    [InlineData("P .ORIG\n .EXT L\nL .FILL #0", "ASM0004 3:1")]
    public void OneMistakeGetsOneDiagnostic(string source, string finding) => Assert.Equal([finding], Assembled.From("wi11", source).Findings);

    [Fact]
    public void ARelocatableSegmentMayFillItsPage() => Assert.Empty(Assembled.From("wi11", "P .ORIG\nResult .BLKW #511\nxylo .FILL Result").Findings);

    [Fact]
    public void RelocatableSegmentsGetNAndXRecords() => Assert.Equal(
        "MMain  00000004\nNGo=1\nT00000001X16Main\nT00014800X9Sub\nT00022203X9Main\nT00030007\nE0001\n",
        ObjectFiles.Assemble("wi11", "Main .ORIG\n .MAIN\n .ENT Go\n .EXT Sub\n .FILL Go\nGo JSR Sub\n LD R1,=#7\n .END Go"));

    [Fact]
    public void MainChoosesTheEntryAndTheLoadAddress()
    {
        string[] sources = ["Lib .ORIG\n .FILL #1", "Main .ORIG\n .MAIN x4000\n .FILL #2\nGo JMP Go\n .END Go"];
        string[] expected = ["entry 4002", "4000=1", "4001=2", "4002=4002"];

        Assert.Equal(expected, ObjectFiles.Link("wi11", sources).Contents());
        Assert.Equal(expected, ObjectFiles.Link("wi11", Array.ConvertAll(sources, source => ObjectFiles.Assemble("wi11", source))).Contents());
        Assert.Equal(["ASM0004 2:1:6"], ObjectFiles.Link("wi11", sources[1], sources[1]).Errors());
    }

    [Fact]
    public void RelocatableSegmentsFollowAnAbsoluteOne() => Assert.Equal(
        ["entry 3000", "3000=4801", "3001=D000"],
        ObjectFiles.Link("wi11", "Main .ORIG x3000\n .EXT Sub\n JSR Sub", "Lib .ORIG\n .ENT Sub\nSub RET").Contents());

    [Fact]
    public void PagesAreCheckedAgainAfterPlacing()
    {
        const string Source = "Main .ORIG\nTop .BLKW #4\n LD R0,Top\n TRAP x25";

        Assert.Empty(ObjectFiles.Link("wi11", 0x31FA, Source).Errors());
        Assert.Equal(["ASM1002 1:3:8"], ObjectFiles.Link("wi11", 0x31FB, Source).Errors());
        Assert.Equal(["ASM1002 1:2:12"], ObjectFiles.Link("wi11", 0x31FB, ObjectFiles.Assemble("wi11", Source)).Errors());
    }

    [SharedFact]
    public void TheSampleOfTheSpecificationGivesItsObjectFileListingAndOutput()
    {
        var (source, printed) = (SharedFolder.SpecLines("009", 128, 149), SharedFolder.SpecLines("009", 158, 180));
        var result = ObjectFiles.Link("wi11", source);
        var listing = result.GetListing().Split('\n').Select(row => row.Replace(" ", string.Empty, StringComparison.Ordinal)).ToArray();

        Assert.Equal(printed.Replace(" ", string.Empty, StringComparison.Ordinal), ObjectFiles.Assemble("wi11", source));
        Assert.All(SharedFolder.SpecLines("009", 187, 211).TrimEnd().Split('\n'), row =>
        {
            // The address, the word in hex and binary, and the line number. A literal has the line that first uses it.
            var columns = row.Replace(" ", string.Empty, StringComparison.Ordinal).Replace("lit", "15", StringComparison.Ordinal);
            Assert.Contains(listing, ours => ours.StartsWith(columns[..(columns.LastIndexOf(')') + 1)], StringComparison.Ordinal));
        });
        Assert.Equal("hi! hi! hi! hi! ", new Simulator(result.GetImageOrThrow()).Run().Output);
        Assert.Equal("hi! hi! hi! hi! ", new Simulator(ObjectFiles.Link("wi11", printed).GetImageOrThrow()).Run().Output);
    }
}
