using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sic;

/// <summary>Ways of writing that courses and their assemblers have beyond the book.</summary>
public class SicHabitTests
{
    [Theory]
    [InlineData("sicxe-sictools", "p\n\tSTART 0\n\tJ *\nn . a note\n\n. another\n\tEQU 7\n\tBYTE n", "3F2FFD07")]
    [InlineData("sicxe-sictools", "top\n\tJ top\nlast\nn\tEQU 7\n\tBYTE last-top,n\nend", "3F2FFD0307")]
    [InlineData("sicxe-sictools", "\tFLOT 1,-2\n\tFLOT C'a', X'1234'", "3FF000000000C00000000000610000000000123400000000")]
    [InlineData("sic", "P START 1000h\nA J A ; stop\n; data\n WORD 0FFH,10h", "3C10000000FF000010")]
    [InlineData("sic", ". head\n5\tP\tSTART\t2000\tNOTE\r\n10\tA\tLDA\tW\n 15   J  *\n20\t.\tdata\n25\n30 W WORD 5\n35\t\tEND\tA", "0020063C2003000005")]
    [InlineData("sicxe", "5\tM\tMACRO\t&N\n10\t$L\tJ\t$L\n15\t\tBYTE\t&N\n20\t\tMEND\n25\t\tM\t1\n30\t\tM\t2", "3F2FFD013F2FFD02")]
    public void Assembles(string machine, string source, string bytes) =>
        Assert.Equal(bytes, Assembled.From(machine, source).Hex().Replace(" ", string.Empty, StringComparison.Ordinal));

    [Theory]
    [InlineData("5 P START 0\n10   J NOWHERE", "ASM0003 2:8")]
    [InlineData("P START 0\n J *\n5 WORD 1", "ASM0001 3:1")]
    public void MistakesKeepTheirPlace(string source, string finding) => Assert.Equal([finding], Assembled.From("sic", source).Findings);

    [Theory]
    [InlineData("sic", "P START 1000\n LDA W\n STA V\nV RESW 1\nW WORD 5")]
    [InlineData("sicxe", " LDA #5")]
    public void RunningOffTheEndIsAFault(string machine, string source) =>
        Assert.Contains("run past its end", Running.Fault(machine, source).Message, StringComparison.Ordinal);

    [Fact]
    public void ZerosInsideTheProgramStillRun() => Assert.Equal(4, Running.Run("sicxe-sictools", "v RESW 1\nw WORD 0\n LDA #1\nh J h").Steps);
}
