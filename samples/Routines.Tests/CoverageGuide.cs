using AsmDsl;
using Xunit.Abstractions;

namespace Routines.Tests;

/// <summary>The examples of docs/coverage.md.</summary>
public class CoverageGuide(ITestOutputHelper output)
{
    [Fact]
    public void AMissedBranchShows()
    {
        var coverage = new CodeCoverage();
        var station = new StationProgram(new RunOptions { Coverage = coverage });

        station.Factorial(1);

        var lines = coverage.Lines.Where(line => line.Routine == "factorial").ToList();
        Assert.Equal(3, lines.Count(line => line.Hits == 0));
        Assert.Equal(new BranchCoverage(Taken: 1, NotTaken: 0), lines.SelectMany(line => line.Branches).Single());
    }

    [Fact]
    public void AProfileNamesTheBusiestCode()
    {
        var coverage = new CodeCoverage();

        new StationProgram(new RunOptions { Coverage = coverage }).Run("10");

        output.WriteLine(coverage.ToProfile(rows: 3));
        Assert.Equal("factorial", coverage.Lines.MaxBy(line => line.Steps)?.Routine);
    }
}
