using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Linking;

public class ObjectFileTests
{
    private const string FickellHeader = "H:Mn:000000:0001:0000:2011001,22:00:00:0001:FICKELL-ASM:Mn\n";

    private static readonly Dictionary<string, string[]> Programs = new()
    {
        ["wi11"] =
        [
            "Main .ORIG\n .EXT Sub,Cell\n .ENT Back\nPad .BLKW #2\nGo JSR Sub\n LD R1,Cell-1\n LD R2,=x1234\nBack TRAP x25\n .FILL Go\n .FILL Cell+2\n .END Go\n",
            "Lib .ORIG\n .ENT Sub,Cell\n .EXT Back\nSub LEA R0,Cell\n JMP Back\nCell .FILL Sub\n .END\n",
        ],
        ["sicxe"] =
        [
            "MAIN START 0\n EXTREF SUB,CELL\n EXTDEF BACK\nGO +JSUB SUB\n +LDA CELL-3\n LDA =C'ABC'\n"
                + " USE D\nPTR WORD GO,CELL-SUB,GO-CELL+SUB\n USE\nBACK +LDT #PTR\n J *\n END GO\n",
            "LIB START 0\n EXTDEF SUB,CELL\n EXTREF BACK,MORE\nSUB +J BACK\n RESB 40\nCELL WORD MORE\nMORE CSECT\nHERE WORD HERE\n END\n",
        ],
        ["sic"] = ["MAIN START 0\n EXTREF SUB\nGO JSUB SUB\n LDA TAB,X\n J *\nTAB WORD TAB\n END GO\n",
            "LIB START 0\n EXTDEF SUB\nSUB STCH BUF,X\n RSUB\nBUF RESB 9\n END\n"],
        ["fickell"] =
        [
            "Main STT 0,8\n EXT Work,Far\n ENT Back\n JLK 7,Work\n ADD 0,Far\n ADD 0,Mine\n LDR 1,Far-1(2)\n"
                + "Back HLT 0\n ADC Far\n ADCe Back-Work-9\nData RESET 1,10\nMine SKS 5\n END Main\n",
            "Lib STT 0,0\n ENT Work,Far\n EXT Back\nWork WDV 1,Far,2,15\n JMP 0,Back\n ADC Far\n ADD 0,Work\nMore RESET 1,0\n SKS 2\nFar NUM 7\n END Lib\n",
        ],
    };

    public static TheoryData<string> Machines => [.. Programs.Keys];

    [Theory]
    [MemberData(nameof(Machines))]
    public void ObjectFilesLinkAsTheirSourcesDoAtAnyAddress(string machine)
    {
        var objects = Array.ConvertAll(Programs[machine], source => ObjectFiles.Assemble(machine, source));
        Gen.Int[0, 400].Check(
            15,
            address =>
            {
                var expected = ObjectFiles.Link(machine, address, Programs[machine]);
                Assert.Equal(expected.Contents(), ObjectFiles.Link(machine, address, objects).Contents());
                Assert.Equal(expected.Contents(), ObjectFiles.Link(machine, address, objects[0], Programs[machine][1]).Contents());
                Assert.Equal(expected.Contents(), ObjectFiles.Link(machine, expected.LoadModuleText()).Contents());
            });
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void AnObjectFileIsWrittenAgainAsItWasRead(string machine)
    {
        var first = ObjectFiles.Assemble(machine, Programs[machine][0]);

        Assert.Equal(first, ObjectFiles.Assemble(machine, first));
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void DamageEndsInALocatedErrorOrAProgram(string machine)
    {
        string[] texts = [.. Programs[machine], .. Programs[machine].Select(source => ObjectFiles.Assemble(machine, source))];
        var edits = Gen.Select(Gen.Int[0, 10_000], Gen.Int[0, 3], Gen.Char["0F9HTEMX+-:=^,*'#@(. \n"]).Array[1, 3];
        Gen.Select(Gen.Int[0, 3], edits).Check(
            250,
            sample =>
            {
                var (file, changes) = sample;
                var text = changes.Aggregate(texts[file], Damage);
                var result = ObjectFiles.Link(machine, text, texts[file ^ 1]);
                Assert.All(result.Diagnostics, found => Assert.True(found.Location.Line > 0, $"{found} in {text}"));
                var report = result.Succeeded ? result.GetListing() + result.GetLoadMap() + result.LoadModuleText() : result.Errors()[0];
                Assert.NotEmpty(report);
            });

        static string Damage(string text, (int Position, int Removed, char Inserted) edit)
        {
            var at = edit.Position % (text.Length - 3);
            return text.Remove(at, edit.Removed).Insert(at, $"{edit.Inserted}");
        }
    }

    [Theory]
    [InlineData("wi11", "HMain  00000001\nT00004800X9Gone\nE0000\n", "ASM0003 1:2:12", "'Gone'")]
    [InlineData("sicxe", "HMAIN  000000000004\nRGONE\nT000000044B100000\nM00000105+GONE\nE\n", "ASM0003 1:4:11", "'GONE'")]
    [InlineData("fickell", FickellHeader + "T:000000:60800000:M:1:Mn\nM:000000:+:Gone:Mn\nE:0004:0000:0001:0001:Mn\n", "ASM0003 1:3:12", "'Gone'")]
    [InlineData("wi11", "HOne   00000001\nNTwice=0\nE0000\nHTwo   00000001\nNTwice=0\nE0000\n", "ASM0004 1:5:2", "'Twice' is already exported from 1(2,2)")]
    [InlineData("sicxe", "HONE   000000000003\nDTWICE 000000\nE\nHTWO   000000000003\nDTWICE 000000\nE\n",
        "ASM0004 1:5:2", "'TWICE' is already exported from 1(2,2)")]
    [InlineData("wi11", "HMain  30000002\nT3000F0Z5\nE3000\n", "ASM0009 1:2:6", "the word must be 4 hex digits, but is 'F0Z5'")]
    [InlineData("wi11", "HMain  30000002\nT3002F025\nE3000\n", "ASM0009 1:2:2", "3002 is outside Main, whose header gives it 3000 to 3001")]
    [InlineData("wi11", "HMain  30000002\nT3000F025\n", "ASM0009 1:2:1", "Main has no E record")]
    [InlineData("wi11", "HMain  FFFF0002\nEFFFF\n", "ASM0009 1:1:12", "the last address is FFFF")]
    [InlineData("wi11", "HMain  00000002\nNSym=\nE0000\n", "ASM0009 1:2:6", "the value of 'Sym'")]
    [InlineData("sicxe", "HMAIN  000000000004\nT000000044B10\nE\n", "ASM0009 1:2:14", "byte 3 of 4 must be 2 hex digits, but the record ends")]
    [InlineData("sicxe", "HMAIN  000000000004\nT000000014B10\nE\n", "ASM0009 1:2:12", "should end before '10'")]
    [InlineData("sicxe", "HMAIN  000000000004\nM00000305\nE\n", "ASM0009 1:2:2", "outside MAIN")]
    [InlineData("sicxe", "HMAIN  000000000004\nQ\nE\n", "ASM0009 1:2:1", "needs D, R, T, M or E")]
    [InlineData("fickell", FickellHeader + "T:000000:FC000000:A:0:Mn\nE:0004:0000:0002:0000:Mn\n",
        "ASM0009 1:3:3", "4 records, but has 3")]
    [InlineData("fickell", FickellHeader + "T:040000:FC000000:A:0:Mn\nE:0003:0000:0001:0000:Mn\n",
        "ASM0009 1:2:3", "a page is 00 to 03")]
    [InlineData("fickell", FickellHeader + "T:000000:60800000:M:1:Mn\nE:0003:0000:0001:0000:Mn\n",
        "ASM0009 1:2:1", "needs 1 adjustments")]
    public void OneMistakeInAnObjectFileGetsOneErrorThatNamesIt(string machine, string text, string error, string message)
    {
        var result = ObjectFiles.Link(machine, text);

        Assert.Equal([error], result.Errors());
        Assert.Contains(message, result.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("wi11", "A .ORIG\n .ENT Five\nFive .EQU #5\n .FILL #0\n", "'Five' must be an address")]
    [InlineData("wi11", "A .ORIG\n .EXT P,Q\n .FILL P-Q\n", "adds one symbol")]
    [InlineData("sicxe", "A START 0\n EXTREF TOOLONG\n WORD TOOLONG\n", "'TOOLONG' does not fit")]
    [InlineData("sicxe", "A START 0\nHERE WORD HERE*2\n", "only add and subtract")]
    [InlineData("fickell", "Aa STT 0,0\nNear ADCe Far-Near\nFar RESET 1,0\n NUM 0\n", "different pages")]
    public void WhatRecordsCannotSayIsRefused(string machine, string source, string message)
    {
        var thrown = Assert.Throws<AssemblyException>(() => ObjectFiles.Assemble(machine, source));

        Assert.Contains(message, thrown.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("wi11", "wi11/factorial-link", "main fact times", "7\n", "5040 calls; 8")]
    [InlineData("sicxe-sictools", "sic/tools-factorial-link", "main fact octal", "7", "00011660\n")]
    [InlineData("fickell", "fickell/gcd-link", "main euclid", "1071 462\n", "gcd       21 lcm   23562")]
    public void TheCorpusRunsFromObjectFilesAndFromItsLoadModule(string machine, string stem, string parts, string input, string output)
    {
        var sources = parts.Split(' ').Select(part => File.ReadAllText($"{ConformanceCase.Root}/corpus/{stem}-{part}.asm"));
        var linked = ObjectFiles.Link(machine, [.. sources.Select(source => ObjectFiles.Assemble(machine, source))]);

        Assert.Equal(output, new Simulator(linked.GetImageOrThrow()).Run(input).Output);
        Assert.Equal(output, new Simulator(ObjectFiles.Link(machine, linked.LoadModuleText()).GetImageOrThrow()).Run(input).Output);
    }
}
