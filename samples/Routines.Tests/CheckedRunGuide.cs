using AsmDsl;
using Xunit.Abstractions;

namespace Routines.Tests;

/// <summary>The examples of docs/checked-runs.md. LuckyProgram is generated from Programs/lucky.asm.</summary>
public class CheckedRunGuide(ITestOutputHelper output)
{
    [Fact]
    public void AnOverrunIsCaught()
    {
        Assert.Equal(6, new LuckyProgram().Sum([1, 2, 3], 3));

        var lucky = new LuckyProgram(new RunOptions { Checked = true });
        var fault = Assert.Throws<MachineFaultException>(() => lucky.Sum([1, 2, 3], 3));

        Assert.Equal(FaultKind.OutOfBounds, fault.Kind);
        output.WriteLine(fault.Message);
    }

    [Fact]
    public void AnUnsetValueIsTracedToItsSource()
    {
        var lucky = new LuckyProgram(new RunOptions { Checked = true });

        var fault = Assert.Throws<MachineFaultException>(() => lucky.Successor(41));

        Assert.Equal(FaultKind.UnsetValue, fault.Kind);
        Assert.Equal(22, fault.Cause?.Line);
        output.WriteLine(fault.Message);
    }

    [Fact]
    public void LeaksAreFoundOnRequest()
    {
        Assert.Equal(4, new LuckyProgram(new RunOptions { Checked = true }).Length("rain"));

        var lucky = new LuckyProgram(new RunOptions { CheckLeaks = true });

        Assert.Equal(FaultKind.MemoryLeak, Assert.Throws<MachineFaultException>(() => lucky.Length("rain")).Kind);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AScrambledStartTakesTheLuckAway(int seed)
    {
        var options = new RunOptions { Scramble = true, Seed = seed };

        Assert.Equal(42, new LuckyProgram().Successor(41));
        Assert.NotEqual(42, new LuckyProgram(options).Successor(41));
        Assert.Equal(120, new StationProgram(options).Factorial(5));
    }
}
