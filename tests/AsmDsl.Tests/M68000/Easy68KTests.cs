using System.Runtime.CompilerServices;
using System.Text;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.M68000;

/// <summary>What <c>m68000-easy68k</c> does as EASy68K 5.16.01 does. In the sources | stands for a line break.</summary>
public class Easy68KTests
{
    private const string Id = "m68000-easy68k";
    private const string Print = "| moveq #3,d0| trap #15";

    /// <summary>Sources, each with the memory that EASy68K's S-records for it gave, as <c>address:bytes</c>.</summary>
    public static TheoryData<string> Answers => [.. File.ReadAllLines(AnswersPath())];

    [Theory]
    [MemberData(nameof(Answers))]
    public void MemoryIsAsEasy68KLoadsIt(string answer)
    {
        var parts = answer.Split(" => ");
        var memory = Running.Load(Id, Program(parts[0])).Memory;
        foreach (var run in parts[1].Split(' ').Select(run => run.Split(':')))
        {
            var loaded = memory.View<byte>(Convert.ToInt64(run[0], 16), (run[1].Length / 2) + 2);
            Assert.Equal(run[1] + "FFFF", Convert.ToHexString(loaded.ToArray()));
        }
    }

    [Theory]
    [InlineData(" btst #$8000,d0", "2:8", "the number of a bit, not a mask")]
    [InlineData(" tst $8000.w", "2:6", "becomes $FFFF8000")]
    [InlineData(" move.l #'hello',d0", "2:10", "only the last four")]
    [InlineData(" move.l #$123456789,d0", "2:10", "this one is $23456789")]
    [InlineData(" movem.l (sp)+,d0,d1", "2:18", "write / between registers")]
    [InlineData(" nop|RTS", "3:1", "RTS is a label, and nothing uses it")]
    [InlineData(" tst d0| beq odd| simhalt| dc.b 1|odd", "3:6", "is odd")]
    [InlineData(" simhalt| org $2001| dc.b 1", "3:6", "rounded up to $2002")]
    [InlineData(" simhalt| dc.w 1| org $1004| dc.w 2", "5:2", "replaces what an earlier line put at 0x1005")]
    [InlineData(" if d0 <eq> #1| nop| endi", "2:2", "has no THEN")]
    public void AReadingThatMaySurpriseGetsAWarning(string source, string place, string message)
    {
        var program = Assembled.From(Id, Program(source + "| simhalt"));
        Assert.Equal([$"ASM0010 {place}"], program.Findings);
        Assert.Contains(program.Diagnostics, found => found.Message.Contains(message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(" bsr nop| simhalt|nop| rts")]
    [InlineData(" simhalt|buffer ds.b 100| org $1010| dc.b 1")]
    [InlineData(" clr.w d0| move.b #0,d1| simhalt")]
    public void CorrectCodeGetsNoDiagnostic(string source) => Assert.Empty(Assembled.From(Id, Program(source)).Diagnostics);

    [Theory]
    [InlineData(" move.l $9000,d1" + Print, "", "-1")]
    [InlineData(" move.b gap,d1" + Print + "| simhalt|gap ds.b 2| dc.b 0", "", "255")]
    [InlineData(" move.l sp,d1" + Print, "", "16777216")]
    [InlineData(" move.l #$2000,$BC| moveq #7,d1" + Print, "", "7")]
    [InlineData(" moveq #5,d0| trap #15" + Print + "| moveq #5,d0| trap #15" + Print, "\r\na", "1397")]
    [InlineData(" moveq #2,d0| lea $2000,a1| trap #15| moveq #14,d0| trap #15", "cax\bt\n", "cat")]
    public void AProgramSeesWhatItWouldInEasy68K(string source, string input, string output) =>
        Assert.Equal(output, Running.Run(Id, Program(source), input).Output);

    [Theory]
    [InlineData("\n7", "0")]
    [InlineData("  -12 34\n", "-12")]
    [InlineData("+5x", "5")]
    [InlineData("x5\n", "0")]
    public void ANumberIsTheDigitsThatStartALine(string input, string output) =>
        Assert.Equal(output, Running.Run(Id, Program(" moveq #4,d0| trap #15" + Print), input).Output);

    [Fact]
    public void TheEightiethKeyEndsALine()
    {
        const string Length = " lea $2000,a1| moveq #2,d0| trap #15" + Print;
        Assert.Equal("7910", Running.Run(Id, Program($"{Length}|{Length}"), new string('x', 90) + "\n").Output);
    }

    [Fact]
    public void AnIndexedPcOperandKeepsItsDisplacement() =>
        Assert.Equal("103B 1004", Assembled.From(Id, Program(" move.b (*+6,pc,d1),d0")).Hex());

    [Fact]
    public void AFileWithNoOrgStartsAtZero() =>
        Assert.Equal("4E71 41F8 0002", Assembled.From(Id, " nop\nhere lea here,a0").Hex());

    [Fact]
    public void AnEndThatNamesNoStartMeans1000() =>
        Assert.Equal(0x1000UL, Assembled.From(Id, " org $400\nstart nop\n org $1000\n nop\n end").Image.Entry);

    [Fact]
    public void AnOddStartIsRoundedUp() => Assert.Equal(2UL, Assembled.From(Id, " dc.b 1\nstart\n simhalt\n end start").Image.Entry);

    [Fact]
    public void TextKeepsTheBytesThatItHasInTheFile()
    {
        var saved = Encoding.Latin1.GetBytes("m macro\n dc.b '\u00F1'\n endm\n dc.b '\u00E9\u0080'\n m");
        var image = Assembler.Assemble(Id, AssemblySource.FromBytes("a.x68", saved)).GetImageOrThrow();
        Assert.Equal([0xE9, 0x80, 0xF1], image.Segments[0].GetUnits());
    }

    [Fact]
    public void TwoFilesMayNotOverlap() => Assert.Equal(["ASM0008 1:2"], Assembled.From(Id, Program(" simhalt"), Program(" rts")).Findings);

    private static string Program(string source) => $" ORG $1000|{source}| END $1000".Replace('|', '\n');

    private static string AnswersPath([CallerFilePath] string here = "") =>
        Path.Combine(Path.GetDirectoryName(here)!, "easy68k-answers.txt");
}
