using System.Xml.Linq;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Checking;

public class CoverageTests
{
    private const string Source = """
        count:  deccc   %o0
                bg      count
                 nop
                bl      odd
                 nop
                retl
                 nop
        odd:    retl
                 set    1, %o0
        unused: set     0x12345, %o0
        """;

    [Fact]
    public void CountsAreMergedOverThreadsAndTiers()
    {
        var (coverage, image) = (new CodeCoverage(), new ProgramImage(Assembled.From("sparc", Source).Image));
        Parallel.For(0, 8, i => new Simulator(image, new RunOptions { Coverage = coverage, Tiering = Running.Tiers[i % 2] }).Call("count", 100));

        Assert.Equal([800, 800, 800, 8, 8, 8, 8, 0, 0, 0], coverage.Lines.Select(line => line.Hits));
        Assert.Equal([new(792, 8), new BranchCoverage(0, 8)], coverage.Lines.SelectMany(line => line.Branches));
        Assert.Equal((0.7, 0.75), (Math.Round(coverage.LineRate, 6), coverage.BranchRate));
    }

    [Fact]
    public void LcovListsFunctionsBranchesAndLines() => Assert.Equal(
        "TN: SF:1.asm FN:1,count FN:10,unused FNDA:3,count FNDA:0,unused FNF:2 FNH:1 BRDA:2,0,0,2 BRDA:2,0,1,1 BRDA:4,0,0,0 BRDA:4,0,1,1 BRF:4 BRH:3 "
        + "DA:1,3 DA:2,3 DA:3,3 DA:4,1 DA:5,1 DA:6,1 DA:7,1 DA:8,0 DA:9,0 DA:10,0 LF:10 LH:7 end_of_record ",
        CountToThree().ToLcov().Replace('\n', ' '));

    [Fact]
    public void CoberturaHasRatesAndConditions()
    {
        var report = XElement.Parse(CountToThree().ToCobertura());
        var file = report.Descendants("class").Single();

        Assert.Equal((0.7, 0.75, "1.asm"), ((double)report.Attribute("line-rate")!, (double)report.Attribute("branch-rate")!, (string)file.Attribute("filename")!));
        Assert.Equal(["100% (2/2)", "50% (1/2)"], file.Element("lines")!.Elements().Attributes("condition-coverage").Select(value => value.Value));
    }

    [Fact]
    public void TheProfilePutsTheBusiestFirst() => Assert.Matches(@"routine\n +13 +100\.0%  count\n\n.*line\n +3 +23\.1%  1\.asm\(1\) count\n$", CountToThree().ToProfile(rows: 1));

    private static CodeCoverage CountToThree()
    {
        var coverage = new CodeCoverage();
        Running.Load("sparc", Source, new RunOptions { Coverage = coverage }).Call("count", 3);
        return coverage;
    }
}
