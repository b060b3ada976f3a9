using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Tests.Support;
using AsmDsl.Text;

namespace AsmDsl.Tests.Fickell;

public class FickellAssemblerTests
{
    [Theory]
    [InlineData("ADD 000000 SUB 000001 MPY 000010 DIV 000011 ANL 001001 ORL 001010 ANA 001011 ORA 001100", "5,291(3)", "101 011 00 00 0000 000100100011")]
    [InlineData("SRL 010000 SLL 010001 SRA 010010 SLA 010011 LDR 011000 LDN 011001 STR 011010 CLR 011011", "7,4095", "111 000 00 00 0000 111111111111")]
    [InlineData("JEQ 100000 JLT 100001 JGT 100010 JMP 100011 JLK 100100 JDR 100101 JEQX 100110 JNEQX 100111", "1,2(7)", "001 111 00 00 0000 000000000010")]
    [InlineData("LDX 111000 ADDX 111001", "2,3001H", "010 000 00 11 0000 000000000001")]
    [InlineData("SQV 000100 ROL 010100 ROR 010101", "3,9", "011 00000000000 000000001001")]
    [InlineData("ADDR 000101 SUBR 000110 MPYR 000111 DIVR 001000 SWR 011110", "1,6", "001 110 00000000000000000000")]
    [InlineData("CLRA 011100 CLRX 011101 NOP 011110 HLT 111111", ":no operands", "00000000000000000000000000")]
    [InlineData("DMP 111110 HLT 111111", "3", "00000000000000 000000000011")]
    [InlineData("SWP 111101", "1,2", "000000 10 01 0000 000000000000")]
    [InlineData("WDV 101000 RDV 101001", "2,1005H(4),2,15", "010 100 10 01 1111 000000000101")]
    public void EveryInstructionHasItsOpcodeAndFormat(string opcodes, string operands, string fields) =>
        Assert.All(opcodes.Split(' ').Chunk(2), pair => Assert.Equal(
        $"{Convert.ToUInt32(pair[1] + fields.Replace(" ", string.Empty, StringComparison.Ordinal), 2):X8}",
            Assembled.From("fickell", $" {pair[0]} {operands}").Hex()));

    [Theory]
    [InlineData(" NUM -2\n num 2*7\n CHC 'ab'\n chc 2*': '\n SKS 1\n NUM 1", "FFFFFFFE 00000007 00000007 61622020 3A202020 3A202020 00000000 00000001")]
    [InlineData(" LDR 1,=32H\n LDR 1,=50\n LDR 1,=1010b\n LDR 1,=FFFFFFFFh", "60800004 60800004 60800005 60800006 00000032 0000000A FFFFFFFF")]
    [InlineData("Two EQU 2\nHere EQU *\n LDR Two,*+Two(Two)\n JMP 0,*-1\n ADC Here+3", "61200002 8C000000 00000003")]
    [InlineData("X1 EQU.e 5+2-1\nX2 EQUe Last-First+X1\nFirst HLT X2\nLast adce First-Last-4\n ADCe *+1", "FC000007 FFFFFFFB 00000003")]
    [InlineData(" LDR 1,Far\n ADC Far\nPage RESET 2,7\nFar NUM 0", "60820007 00002007")]
    [InlineData(" LDR R1,4(XR2)\n LDR 1,4(0)\n CLR 3\n JMP 5", "60A00004 60800004 6D800000 8C000005")]
    public void DirectivesAndExpressionsEncode(string source, string words) => Assert.Equal(words, Assembled.From("fickell", source).Hex());

    [Theory]
    [InlineData(" LDR 8,0", "ASM1001 1:6")]
    [InlineData(" LDX 0,0", "ASM1001 1:6")]
    [InlineData("L LDR L,0", "ASM1004 1:7")]
    [InlineData(" LDR 1,*-1", "ASM1001 1:8")]
    [InlineData("M STT 0,9\n LDR 1,*+4090\n HLT 0", "ASM1001 2:8")]
    [InlineData(" SLL 1,=2", "ASM1004 1:8")]
    [InlineData(" DMP 0", "ASM1001 1:6")]
    [InlineData(" WDV 1,0,3,1", "ASM1001 1:10")]
    [InlineData(" CHC 'abcde'", "ASM1001 1:6")]
    [InlineData("L NUM L", "ASM1004 1:7")]
    [InlineData("L SKS L", "ASM1004 1:7")]
    [InlineData("A EQU 4096\n NUM A", "ASM1001 1:7")]
    [InlineData("A EQU B\nB EQU 1", "ASM0003 1:7")]
    [InlineData(" EXT B\nA EQUe B+1", "ASM1004 2:8")]
    [InlineData(" ADCe 65536", "ASM1001 1:7")]
    [InlineData("M STT 4,0", "ASM1001 1:7")]
    [InlineData("M STT 1,4\n HLT 0", "ASM1002 1:3")]
    [InlineData("M STT 0,0\n AEXS Far\n HLT 0\nP RESET 1,0\nFar NUM 0", "ASM1002 2:7")]
    [InlineData("M STT 0,4095\n HLT 0\n NUM 1", "ASM1002 3:2")]
    [InlineData("M STT 0,0\n NUM 1\n NUM 2\nP RESET 0,1\n NUM 3", "ASM0008 4:3")]
    [InlineData("M STT 0,0\n HLT 0\n END N", "ASM0001 3:6")]
    [InlineData("M STT 0,0\n HLT 0\n END M\n: fine\n NUM 1", "ASM0010 5:1")]
    [InlineData("L EXT Other\n HLT 0", "ASM0010 1:1")]
    [InlineData("Add NUM 0", "ASM0010 1:1")]
    [InlineData("a23456789012345678901234567890123 NUM 0", "ASM0001 1:1")]
    public void OneMistakeGetsOneDiagnostic(string source, string finding) => Assert.Equal([finding], Assembled.From("fickell", source).Findings);

    [Fact]
    public void ObjectFileLoadModuleMapAndListingHaveTheirForms()
    {
        const string Main = "Main STT 0,16\n EXT Cell\n ENT Go\n NUM 5\nGo LDR 1,Cell\n JMP 0,Go\n ADCe Cell-Go\n AEXS Go\n END Main";
        var linked = ObjectFiles.Link("fickell", Main, "Lib STT 0,0\n ENT Cell\nCell NUM 9\n END Lib");

        Assert.Equal(
            """
            H:Main:000010:0004:0011:TIME:0001:FICKELL-ASM:Main
            L:Main:000010:Main
            L:Go:000011:Main
            T:000010:00000005:A:0:Main
            T:000011:60800000:M:1:Main
            T:000012:8C000011:R:0:Main
            T:000013:FFFFFFEF:M:2:Main
            M:000011:+:Cell:Main
            M:000013:-:Main:+:Cell:Main
            E:000A:0002:0004:0002:Main

            """,
            Regex.Replace(ObjectFiles.Assemble("fickell", Main), @"\d{7},\d\d:\d\d:\d\d", "TIME"));
        Assert.Equal(
            """
            H:Main:000010:0011:0005:TIME:FICKELL-LLM:0001:Main
            T:000010:00000005:Main
            T:000011:60800014:Main
            T:000012:8C000011:Main
            T:000013:00000003:Main
            T:000014:00000009:Main
            E:0007:0005:Main

            """,
            Regex.Replace(linked.LoadModuleText(), @"\d{7},\d\d,\d\d,\d\d", "TIME"));
        Assert.Contains("0,0014 to 0,0014  Lib", linked.GetLoadMap(), StringComparison.Ordinal);
        Assert.Contains("0,0014  Cell (exported)", linked.GetLoadMap(), StringComparison.Ordinal);
        Assert.Contains(
            "0,0010   16 00000005 A (   4)  NUM 5\n0,0011   17 60800014 E (   5) Go LDR 1,Cell\n"
                + "0,0012   18 8C000011 R (   6)  JMP 0,Go\n0,0013   19 00000003 C",
            linked.GetListing(),
            StringComparison.Ordinal);
    }

    [Fact]
    public void TheTimeStampIsAJulianDate()
    {
        var (machine, diagnostics) = (MachineCatalogue.Find("fickell")!, new DiagnosticBag());
        var options = new LinkOptions { Timestamp = new DateTimeOffset(2011, 2, 1, 22, 0, 5, TimeSpan.Zero) };
        var program = Toolchain.Build(machine, [new SourceText("1.asm", " HLT 0")], diagnostics, options: options);

        Assert.Contains(":2011032,22:00:05:", Encoding.UTF8.GetString(machine.ObjectFormats[0].Write(program, diagnostics)), StringComparison.Ordinal);
    }

    [SharedFact]
    public void TheThirdSampleGivesItsWordsAndItsSum()
    {
        var program = Assembled.From("fickell", SharedFolder.SpecLines("010", 660, 669));

        // The sample's own words for LDR and ADD disagree with the table of opcodes.
        Assert.Equal("60800005 00800006 68800007 A0841007 FC000000 0000000A 0000006F 00000000", program.Hex());
        Assert.Equal("     121", program.Run().Output);
    }

    [SharedFact]
    public void TheUnvalidatedSampleDrawsAnErrorForEachOfItsMistakes()
    {
        var source = SharedFolder.SpecLines("010", 578, 624);
        var found = Assembled.From("fickell", source).Diagnostics.Where(error => error.Severity == AssemblySeverity.Error)
            .ToLookup(error => error.Id, error => error.Location.Line);

        // LDRX; CHC without operands; the level of DMP; ZX; and code and jumps on page 1.
        Assert.Equal([5], found["ASM0002"]);
        Assert.Equal([35, 36, 37, 41], found["ASM0001"]);
        Assert.Equal([24], found["ASM1001"]);
        Assert.Equal([30], found["ASM0003"]);
        Assert.Equal([1, 12, 16, 18, 22], found["ASM1002"]);
    }
}
