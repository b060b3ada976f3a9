using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.M68000;

public class SRecordTests
{
    private const string Program = " org $1000\ngo moveq #7,d1\n moveq #3,d0\n trap #15\n simhalt\n end go";

    [Fact]
    public void AProgramIsWrittenWithItsEntry() =>
        Assert.Equal(["S00F000036384B50524F4720202032303D", "S10D1000720770034E4FFFFFFFFF5D", "S9031000EC", ""], Write(Program).Split('\n'));

    [Fact]
    public void RecordsOfEveryWidthAreLoadedAndRun() =>
        Assert.Equal("7", new Simulator(Read("S107100072077003FC\r\nS2060010044E4F48\r\n\r\nS30900001006FFFFFFFFE4\r\nS5030003F9\r\nS804001000EB\r\n").GetImageOrThrow()).Run().Output);

    [Theory]
    [InlineData("S10510004E712B\nS5030001FB", "4E71")]
    [InlineData("S1051000FFFFEC\nS1051000FFFFEC\nS9031000EC", "FFFFFFFF")]
    [InlineData("S107100072077003FC\nS104100109E1\nS9031000EC", "72097003")]
    public void ACountMayEndTheFileAndLaterRecordsWin(string records, string bytes)
    {
        var segment = Assert.Single(Read(records).GetImageOrThrow().Segments);
        Assert.Equal(bytes, Convert.ToHexString([.. segment.GetUnits().Select(unit => (byte)unit)]));
    }

    [Theory]
    [InlineData("S10510004E712C\nS9031000EC", 1, "the checksum is 2C, but the record's bytes give 2B")]
    [InlineData("S10610004E712B\nS9031000EC", 1, "says that 6 bytes follow")]
    [InlineData("S10510004E712B\nS10510024G712B\nS9031000EC", 2, "pairs of hex digits")]
    [InlineData("S10510004E712B\nS5030002FA\nS9031000EC", 2, "counts 2 data records")]
    [InlineData("S10510004E712B\nhello\nS9031000EC", 2, "starts with S0")]
    [InlineData("S10510004E712B", 1, "cut short")]
    public void DamageIsReportedAtItsLine(string records, int line, string message)
    {
        var found = Assert.Single(Read(records).Diagnostics);
        Assert.Equal(("ASM0009", line), (found.Id, found.Location.Line));
        Assert.Contains(message, found.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AnyDataComesBackAsItWasWritten() => Gen.Select(Gen.Int[0, 0xFFFF00], Gen.Byte.Array[1, 100]).Check(
        50,
        drawn =>
        {
            var (address, bytes) = drawn;
            var segment = Assert.Single(Read(Write($" org {address}\n dc.b {string.Join(',', bytes)}")).GetImageOrThrow().Segments);
            Assert.Equal((address, Convert.ToHexString(bytes)), (segment.Address, Convert.ToHexString([.. segment.GetUnits().Select(unit => (byte)unit)])));
        });

    [OracleFact("m68k-linux-gnu-objcopy")]
    public void GnuObjcopyReadsOursAndWeReadIts()
    {
        using var workspace = new Workspace();
        workspace.Write("ours.s68", Write(Program.Replace("$1000", "$123400", StringComparison.Ordinal)));
        workspace.Check("m68k-linux-gnu-objcopy", "-I", "srec", "-O", "srec", "--srec-forceS3", "--srec-len=3", "ours.s68", "theirs.txt");
        Assert.Equal("7", new Simulator(Assembler.AssembleFiles("m68000", workspace.PathOf("theirs.txt")).GetImageOrThrow()).Run().Output);
    }

    private static AssemblyResult Read(string records) => Assembler.Assemble("m68000", AssemblySource.FromBytes("a.s68", Encoding.ASCII.GetBytes(records)));

    private static string Write(string source)
    {
        var program = Assembled.From("m68000", source);
        return Encoding.ASCII.GetString(program.Image.Machine.ObjectFormats[0].Write(program.Program, new DiagnosticBag()));
    }
}
