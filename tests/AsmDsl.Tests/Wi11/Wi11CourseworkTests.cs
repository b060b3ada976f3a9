using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Wi11;

public class Wi11CourseworkTests
{
    private const string PrintsSeven = "Go LD R0,V\n TRAP x31\n TRAP x25\nV .FILL #7\n";

    [Theory]
    [InlineData("P .ORIG x3000\nL BRPZ L\n", "ASM0002", "write BRZP")]
    [InlineData("P .ORIG x3000\n HALT\n", "ASM0002", "write TRAP x25")]
    [InlineData("P .ORIG x3G00\n TRAP x25\n", "ASM0001", "'G' is not a hex digit")]
    [InlineData("P .ORIG x3000\n TRAP x2O\n", "ASM0003", "'O' is not a hex digit")]
    [InlineData("P .ORIG Base\n TRAP x25\n", "ASM0003", "'Base' is not defined")]
    [InlineData("P .ORIG x3000\n LD R0,V\n TRAP x25\n .END\nV .FILL #1\n", "ASM0003", "line 5 comes after .END")]
    [InlineData("P .ORIG x3000\n TRAP HALT\n", "ASM0003", "--set traps=1")]
    [InlineData("P .ORIG x3000\n TRAP x25\n .END x3001\n", "ASM0010", "outside this segment (x3000 to x3000)")]
    [InlineData("Program .ORIG x3000\n TRAP x25\n", "ASM0010", "becomes 'Progra'")]
    public void OneMistakeGetsOneMessageWithItsCause(string source, string id, string cause)
    {
        var found = Assert.Single(Assembled.From("wi11", source).Diagnostics, each => each.Severity != AssemblySeverity.Info);

        Assert.Equal(id, found.Id);
        Assert.Contains(cause, found.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ASettingNamesTheTrapsAndWinsOverTheSource()
    {
        var source = "P .ORIG x3000\nHALT .EQU x25\nRND .EQU x1\n"
            + " TRAP OUT\n TRAP PUTS\n TRAP IN\n TRAP OUTN\n TRAP INN\n TRAP RND\n TRAP HALT\n";
        var program = Assembled.From("wi11+traps", source);

        Assert.Equal("F021 F022 F023 F031 F033 F043 F025", program.Hex());
        Assert.Equal(["ASM0010 3:1"], program.Findings.Where(found => found.StartsWith("ASM0", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("P .ORIG x0\n" + PrintsSeven)]
    [InlineData("P .ORIG x0\n .ENT V\n" + PrintsSeven)]
    [InlineData("P .ORIG x0\n" + PrintsSeven + " .BLKW #600\n")]
    [InlineData("P .ORIG\n .FILL #0\n" + PrintsSeven + " .END x1\n")]
    public void AnObjectFileRunsAsItsSourceDoesWhateverTheLoadAddress(string source)
    {
        foreach (var file in (string[])[source, ObjectFiles.Assemble("wi11", source)])
        {
            Assert.Equal("7", new Simulator(ObjectFiles.Link("wi11", 0x3000, file).GetImageOrThrow()).Run().Output);
        }
    }
}
