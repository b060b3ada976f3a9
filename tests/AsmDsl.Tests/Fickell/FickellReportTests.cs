using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Fickell;

public class FickellReportTests
{
    private const string BeforeRule = "---Before Simulation--- ---Before Simulation--- ---Before Simulation---";
    private const string AfterRule = "===After Simulation=== ===After Simulation=== ===After Simulation===";

    private static readonly RunOptions Debugging = new() { Settings = new Dictionary<string, long> { ["debug"] = 1 } };

    [Fact]
    public void DebuggingReportsEachInstructionAroundItsOutput()
    {
        const string Source = "Aa STT 0\n LDR 1,Vv\n WDV 1,Vv,1,1\n HLT 0\nVv NUM -5\n";

        var lines = Running.Run("fickell", Source, options: Debugging).Output.Split('\n');

        Assert.Equal(
            [
                BeforeRule,
                "PG=00 LC=0000 MEM(LC)= 01100000100000000000000000000011 opc: 011000 MEM(LC)=60800003",
                "values: S=3 MEM(S)=-5 reg(R)= 0 Xreg(X)= 0",
                BeforeRule,
                AfterRule,
                "values: S=3 MEM(S)=-5 reg(R)= -5 Xreg(X)= 0",
                AfterRule,
            ],
            lines[..7]);
        Assert.Equal([BeforeRule, "      -5", AfterRule], lines[10..13]);
        Assert.Equal(6, lines.Count(line => line == AfterRule));
    }

    [Fact]
    public void ADumpStartsALineOfItsOwn() =>
        Assert.StartsWith("       7\nLC ", Running.Run("fickell", " WDV 1,=7,1,1\n DMP 1\n HLT 0\n").Output, StringComparison.Ordinal);

    [Fact]
    public void TheHaltCodeGoesToTheErrorStream()
    {
        var result = Running.Run("fickell", " HLT 0,12\n");

        Assert.Equal((string.Empty, "Halted with code 12.\n"), (result.Output, result.Error));
    }

    [Theory]
    [InlineData("2147483647", "ADD 1,=1", true)]
    [InlineData("2147483646", "ADD 1,=1", false)]
    [InlineData("-2147483648", "SUB 1,=1", true)]
    [InlineData("-2147483648", "DIV 1,=-1", true)]
    [InlineData("65536", "MPYR 1,1", true)]
    [InlineData("2", "SQV 1,31", true)]
    [InlineData("-2", "SQV 1,31", false)]
    [InlineData("0", "LDN 1,=-2147483648", true)]
    public void OverflowFaultsOnlyInACheckedRun(string start, string instruction, bool overflows)
    {
        var source = $" LDR 1,={start}\n {instruction}\n HLT 0\n";
        var thrown = Record.Exception(() => Running.Load("fickell", source, new RunOptions { Checked = true }).Run());

        Assert.Equal(overflows ? FaultKind.Overflow : null, (thrown as MachineFaultException)?.Kind);
        Assert.Empty(Running.Run("fickell", source).Output);
    }

    [Fact]
    public void AddingToAnUnsetRegisterFailsACheckedRun()
    {
        var machine = Running.Load("fickell", " ADD 1,=1\n HLT 0\n", new RunOptions { Checked = true });
        Assert.Equal(FaultKind.UnsetValue, Assert.Throws<MachineFaultException>(() => machine.Run()).Kind);
    }

    [Fact]
    public void ClearingAnUnsetRegisterBySubtractionPassesACheckedRun() =>
        Assert.True(Running.Load("fickell", " SUBR 1,1\n ADD 1,=1\n HLT 0\n", new RunOptions { Checked = true }).Run().IsFinished);

    [Fact]
    public void DataMayComeBeforeSttWithAWarning()
    {
        const string Source = " NUM 6\n NUM 9\n STT 20\n LDR 0,0\n ORR 0,1\n STR 0,1\n WDV 1,1,1,1\n HLT 0,0\n END Any\n";

        Assert.Equal(["ASM0010 3:2"], Assembled.From("fickell", Source).Findings);
        Assert.Equal("      15", Running.Run("fickell", Source).Output);
        Assert.Equal(
            ObjectFiles.Link("fickell", Source).Contents(),
            ObjectFiles.Link("fickell", ObjectFiles.Assemble("fickell", Source)).Contents());
    }

    [Fact]
    public void TheLinkerEchoesItsDeckWithEachErrorUnderItsRecord()
    {
        var deck = ObjectFiles.Assemble("fickell", "Aa STT 0\n EXT Gone\n LDR 1,Gone\n HLT 0\n");

        var listed = ObjectFiles.Link("fickell", deck).GetListingWithDiagnostics().Split('\n').ToList();

        var error = listed.FindIndex(line => line.Contains("ASM0003", StringComparison.Ordinal));
        Assert.StartsWith("M:000000:+:Gone", listed[error - 1], StringComparison.Ordinal);
        listed.RemoveAt(error);
        Assert.StartsWith(deck, string.Join('\n', listed), StringComparison.Ordinal);
    }

    [Fact]
    public void NopUsesNoRegister() => Assert.Empty(Assembled.From("fickell", " NOP\n HLT 0\n").Diagnostics);
}
