using AsmDsl.Machines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sic;

public class SicAssemblerTests
{
    private const string Standard =
        "LDA 00 LDX 04 LDL 08 STA 0C STX 10 STL 14 ADD 18 SUB 1C MUL 20 DIV 24 COMP 28 TIX 2C JEQ 30 JGT 34 JLT 38 J 3C AND 40 OR 44 "
        + "JSUB 48 LDCH 50 STCH 54 RD D8 WD DC TD E0 STSW E8";

    private const string Extended = "ADDF 58 SUBF 5C MULF 60 DIVF 64 LDB 68 LDS 6C LDF 70 LDT 74 STB 78 STS 7C STF 80 STT 84 COMPF 88 LPS D0 STI D4 SSK EC";

    [Fact]
    public void EveryMemoryInstructionHasItsOpcode()
    {
        foreach (var pair in $"{Standard} {Extended}".Split(' ').Chunk(2))
        {
            var withFlags = Convert.ToInt32(pair[1], 16) + 3;
            Assert.Equal($"{withFlags:X2}0123{withFlags:X2}912345", Bytes("sicxe", $" {pair[0]} 0x123\n +{pair[0]} 0x12345,X"));
        }

        Assert.All(Standard.Split(' ').Chunk(2), pair => Assert.Equal($"{pair[1]}F123", Bytes("sic", $" {pair[0]} 0x7123,X")));
        Assert.All(Extended.Split(' ').Chunk(2), pair => Assert.Equal(["ASM0002 1:2"], Assembled.From("sic", $" {pair[0]} 0").Findings));
    }

    [Fact]
    public void TheXeHasFiftyNineInstructions() =>
        Assert.Equal(59, MachineCatalogue.Find("sicxe")!.Instructions.Executable.Count(form => form.Mnemonic[0] != '+'));

    [Theory]
    [InlineData(" ADDR S,A\n SUBR X,L\n MULR B,T\n DIVR T,F\n COMPR A,S\n RMO PC,SW", "9040 9412 9835 9C56 A004 AC89")]
    [InlineData(" SHIFTL T,1\n SHIFTR A,16\n SVC 9\n CLEAR X\n TIXR T", "A450 A80F B090 B410 B850")]
    [InlineData(" FLOAT\n FIX\n NORM\n SIO\n HIO\n TIO\n RSUB\n +RSUB", "C0 C4 C8 F0 F4 F8 4F0000 4F100000")]
    [InlineData(" LDA #3\n LDA #4095\n +LDT #4096\n LDA @9", "010003 010FFF 75101000 020009")]
    [InlineData("L STL R\n J @ R\n LDB #L\nR WORD 1", "172006 3E2003 692FF7 000001")]
    [InlineData(" BASE FAR\n STCH FAR+3,X\n LDA #FAR\n RESB 5000\nFAR RESB 9", "57C003 014000")]
    [InlineData(" LDA FAR\n RESB 3000\nFAR RESB 1", "030BBB")]
    [InlineData("A LDA #B-A\nB LDX #N\nN EQU 2*(3+4)", "010003 05000E")]
    [InlineData(" LDA =C'EOF'\n LDA =X'454F46'\n TD =X'05'\n LDA =-1", "032009 032006 E32006 032004 454F46 05 FFFFFF")]
    [InlineData(" LDA =1\n LTORG\n LDA =1", "032000 000001 032000 000001")]
    [InlineData(" J *\n LDB =*", "3F2FFD 6B2000 000003")]
    [InlineData(" BYTE C'A. ,',x'0f',65,-1,C'A'+1\n WORD X'05',C'ABC',$10", "412E202C 0F 41 FF 42 000005 414243 000010")]
    [InlineData(" FLOT 1.5\n FLOT -6\n BYTE F'0.25'\n FLOT 0", "401C00000000 C03C00000000 3FF800000000 000000000000")]
    [InlineData(" LDA D\n USE DATA\nD WORD 7\n USE\n RSUB", "032003 4F0000 000007")]
    [InlineData("T RESB 4\n ORG T+1\nF BYTE 9\n ORG\n WORD F", "00090000 000001")]
    [InlineData(" lda 3 , x  COMMENT\n addr a , s\n LDA 5 + 1\n LDA 5   - NOT A SUM\n RSUB BACK, NOW", "038003 9004 030006 030005 4F0000")]
    [InlineData(" LDA 6:PC\n LDA 5:B,X\n LDA 0x1234:SIC", "032003 03C005 001234")]
    public void BecksDialectEncodes(string source, string bytes) =>
        Assert.StartsWith(bytes.Replace(" ", string.Empty, StringComparison.Ordinal), Bytes("sicxe", source), StringComparison.Ordinal);

    [Theory]
    [InlineData(" LDA =X'05'\n LDA =C'A'\n LDCH =BYTE 7\n LDA =B C'Z'", "032009 032009 532009 032007 050000 410000 07 5A")]
    [InlineData(" WORD C'A'\n BYTE C\"\\n\"\n FLOT 1.5\n LDF =F'-2'", "410000 0A 3FF800000000 732000 C00000000000")]
    [InlineData("end\n J end\ndiv\n END end\n WORD 0b11,0o17", "3F2FFD 000003 00000F")]
    [InlineData("n EQU 3  *  4\n LDA #n\nh LDA h+3\n LDA 20000", "01000C 032000 004E20")]
    public void TheSicToolsDialectEncodes(string source, string bytes) =>
        Assert.Equal(bytes.Replace(" ", string.Empty, StringComparison.Ordinal), Bytes("sicxe-sictools", source));

    [Theory]
    [InlineData("sic", 0x1000)]
    [InlineData("sicxe", 0x1000)]
    [InlineData("sicxe-sictools", 1000)]
    public void StartIsHexExceptInSicTools(string machine, ulong entry) =>
        Assert.Equal(entry, Assembled.From(machine, "P START 1000\n RSUB\n END P").Image.Entry);

    [Theory]
    [InlineData("sicxe", " LDA #4096", "ASM1001 1:7")]
    [InlineData("sicxe", " LDA #-1\n RSUB", "ASM0010 1:7")]
    [InlineData("sicxe", " +LDA #-1", "ASM1001 1:8")]
    [InlineData("sicxe", " LDA FAR\n RESB 5000\nFAR WORD 1", "ASM1003 1:6")]
    [InlineData("sicxe", " BASE FAR\n NOBASE\n LDA FAR\n RESB 5000\nFAR WORD 1", "ASM1003 3:6")]
    [InlineData("sicxe", " BASE GONE\n RSUB", "ASM0003 1:7")]
    [InlineData("sicxe", " STA #5", "ASM1004 1:6")]
    [InlineData("sicxe", " LDA #5,X", "ASM0001 1:8")]
    [InlineData("sicxe", " LDA 5 ,Y", "ASM0001 1:8")]
    [InlineData("sicxe", " BYTE X'ABC'", "ASM0001 1:7")]
    [InlineData("sicxe", " BYTE 256", "ASM1001 1:7")]
    [InlineData("sicxe", " WORD 16777216", "ASM1001 1:7")]
    [InlineData("sicxe", " FLOT 1e308", "ASM1001 1:7")]
    [InlineData("sicxe", " ORG 5+", "ASM0001 1:8")]
    [InlineData("sicxe", "P START 100\n ORG 5", "ASM1001 2:6")]
    [InlineData("sicxe", " RSUB\nP START 0", "ASM0001 2:3")]
    [InlineData("sicxe", "P START 0\nL RSUB\nQ CSECT\n J L", "ASM0003 4:4")]
    [InlineData("sic", " LDA #5", "ASM0001 1:6")]
    [InlineData("sic", " +LDA 5", "ASM0002 1:2")]
    [InlineData("sic", " LDA 32768", "ASM1001 1:6")]
    [InlineData("sic", "P START 7FFE\n WORD 1", "ASM0008 2:2")]
    public void OneMistakeGetsOneDiagnostic(string machine, string source, string finding) => Assert.Equal([finding], Assembled.From(machine, source).Findings);

    [Fact]
    public void WhatIsOutOfReachIsMendedWithFormat4() =>
        Assert.Equal(" +LDA FAR,X\n RESB 5000\nFAR WORD 1", Analysis.FixTests.Mend("sicxe", " LDA FAR,X\n RESB 5000\nFAR WORD 1"));

    [Fact]
    public void ControlSectionsBecomeObjectRecords() => Assert.Equal(
        """
        HMAIN  000000000015
        DBUF   00000E
        RPUT
        T0000000E4B1000000510000E3F2FFD000000
        T00001203000000
        M00000105+PUT
        M00000505
        M00001206-MAIN
        M00001206+PUT
        E000000
        HPUT   000000000007
        RBUF
        T00000007579000014F0000
        M00000105+BUF
        E

        """,
        ObjectFiles.Assemble(
            "sicxe",
            "MAIN START 0\n EXTDEF BUF\n EXTREF PUT\nGO +JSUB PUT\n +LDX #BUF\n J *\n WORD 0\nBUF RESB 4\n WORD PUT-GO\nPUT CSECT\n EXTREF BUF\n +STCH BUF+1,X\n RSUB\n END GO"));

    [Theory]
    [InlineData("HP     000000000007\nDL     000004\nT000000074B1000044F0000\nM00000105\nE000004")]
    [InlineData("H P      000000 000007\r\nD L      000004\r\nT 000000 07 4B100004 4F0000\r\nM 000001 05\r\nE 000004\r\n")]
    [InlineData("H^P     ^000000^000007\nT^000000^02^4b10\nT^000002^05^0004^4f0000\nM^000001^05^+P\nE^000004\n")]
    [InlineData("HP     000000000007\nT000000074B1000044F0000\nM00000105+01\nE000004")]
    public void ObjectProgramsLoadHoweverTheyAreSpaced(string text) =>
        Assert.Equal(["entry 1004", "1000=4B", "1001=10", "1002=10", "1003=4", "1004=4F"], ObjectFiles.Link("sicxe", 0x1000, text).Contents());

    [Theory]
    [InlineData("001003")]
    [InlineData("000003")]
    public void AnAbsoluteProgramDefinesASymbolByAddressOrByOffset(string value) =>
        Assert.Equal(0x1003, ObjectFiles.Link("sicxe", $"HP     001000000006\nDL     {value}\nE").GetImageOrThrow().Symbols["L"]);

    [Fact]
    public void AFileIsCalledByItsProgramsName() => Assert.Equal(
        ["entry 0", "0=4B", "1=10", "3=4", "4=4B", "5=2F", "6=FD"],
        ObjectFiles.Link("sicxe-sictools", "main START 0\n EXTREF again\n +JSUB again", ObjectFiles.Assemble("sicxe-sictools", "again START 0\n JSUB again"))
            .Contents());

    [Fact]
    public void TextRecordsHoldThirtyBytesOfWholeStatements() => Assert.Equal(
        ["T0010001D", "T00101D03", "T0010201E", "T00103E02"],
        ObjectFiles.Assemble("sic", $"P START 1000\n BYTE C'{new string('a', 29)}'\n RSUB\n BYTE C'{new string('b', 32)}'")
            .Split('\n').Where(line => line is ['T', ..]).Select(line => line[..9]));

    [Theory]
    [InlineData("M MACRO &A,&B\n BYTE &A,&B+1\n MEND\n M 1,2\n M 3,4  TWICE", "01030305")]
    [InlineData("M MACRO &D=F1,&N=\n BYTE X'&D'\n IF (&N NE '')\n BYTE &N\n ELSE\n BYTE 0\n ENDIF\n MEND\n M\n M N=7,D=05", "F1000507")]
    [InlineData("M MACRO\n$ADD J $ADD\n WORD $FF\n MEND\nL M\n M\n WORD L", "3F2FFD0000FF3F2FFD0000FF000000")]
    [InlineData("M MACRO &ID\n BYTE V&ID->1,V&ID\u21922\n MEND\nVA1 EQU 5\nVA2 EQU 6\n M A", "0506")]
    [InlineData("M MACRO &L\n&N SET %NITEMS(&L)\n&I SET 1\n WHILE (&I LE &N)\n BYTE X'&L[&I]'\n&I SET &I+1\n ENDW\n MEND\n M (00,03,0A)", "00030A")]
    [InlineData("DOWN MACRO &N\n IF (&N GT 0 AND &N NE 9)\n BYTE &N\n&M SET &N-1\n DOWN &M\n ENDIF\n MEND\n DOWN 3", "030201")]
    [InlineData("MAKE MACRO &V\nINNER MACRO &W\n BYTE &V,&W\n MEND\n MEND\n MAKE 1\n INNER 2", "0102")]
    public void MacrosExpand(string source, string bytes) => Assert.Equal(bytes, Bytes("sicxe", source));

    [Theory]
    [InlineData("M MACRO\n RSUB", "ASM0001 1:3")]
    [InlineData(" MEND", "ASM0001 1:2")]
    [InlineData("M MACRO &A\n BYTE &A\n MEND\n M 1,2", "ASM0001 4:6")]
    [InlineData("M MACRO &A\n BYTE &A\n MEND\n M 999", "ASM1001 4:2")]
    [InlineData("M MACRO\n IF (1 EQ 1)\n MEND\n M", "ASM0001 4:2")]
    [InlineData("M MACRO\n IF (1)\n ENDIF\n MEND\n M", "ASM0001 5:2")]
    [InlineData("M MACRO\n M\n MEND\n M", "ASM0007 4:2")]
    [InlineData("M MACRO\n WHILE (1 EQ 1)\n ENDW\n MEND\n M", "ASM0007 5:2")]
    public void MistakesInMacrosAreReportedOnce(string source, string finding) => Assert.Equal([finding], Assembled.From("sicxe", source).Findings);

    [Fact]
    public void AListingShowsWhatAMacroBecame() =>
        Assert.Contains("(   4)  M 5\n00000  010005   (   4) + LDA #5\n",
            ObjectFiles.Link("sicxe", "M MACRO &V\n LDA #&V\n MEND\n M 5").GetListing(), StringComparison.Ordinal);

    private static string Bytes(string machine, string source) => Assembled.From(machine, source).Hex().Replace(" ", string.Empty, StringComparison.Ordinal);
}
