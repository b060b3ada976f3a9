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

/// <summary>One count for the whole test run. A class that takes it as a fixture rewrites the reports when it is done, so the last leaves them complete.</summary>
public sealed class SharedCoverage : IDisposable
{
    private static readonly CodeCoverage Total = new();
    private static readonly Lock Writing = new();

    public RunOptions Options { get; } = new() { Coverage = Total };

    public void Dispose()
    {
        lock (Writing)
        {
            File.WriteAllText("assembly.cobertura.xml", Total.ToCobertura());
            File.WriteAllText("assembly.lcov", Total.ToLcov());
        }
    }
}

public class CoveredFactorialTests(SharedCoverage coverage) : IClassFixture<SharedCoverage>
{
    [Fact]
    public void ItMultiplies() => Assert.Equal(24, new StationProgram(coverage.Options).Factorial(4));
}

public class CoveredToolboxTests(SharedCoverage coverage) : IClassFixture<SharedCoverage>
{
    [Fact]
    public void ItCountsBits() => Assert.Equal(3, new ToolboxProgram(coverage.Options).CountBits(7));
}
