using AsmDsl;

namespace Routines.Tests;

/// <summary>ToolboxProgram is generated from Programs/toolbox.asm, and Toolbox from Toolbox.cs.</summary>
public class ToolboxTests
{
    [Theory]
    [InlineData(0u, 0)]
    [InlineData(0b1011_0001u, 4)]
    [InlineData(uint.MaxValue, 32)]
    public void BitsAreCounted(uint value, int bits)
    {
        Assert.Equal(bits, new ToolboxProgram().CountBits(value));
        Assert.Equal(bits, new Toolbox().CountBits(value));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(200)]
    public void SortingAgreesWithLinq(int count)
    {
        var random = new Random(count);
        int[] values = [.. Enumerable.Range(0, count).Select(_ => random.Next(-1000, 1000))];
        int[] fromText = [.. values], fromBuilder = [.. values];

        new ToolboxProgram().Sort(fromText, count);
        new Toolbox().Sort(fromBuilder, count);

        Assert.Equal(values.Order(), fromText);
        Assert.Equal(values.Order(), fromBuilder);
    }

    [Fact]
    public void DataLastsFromCallToCall()
    {
        var toolbox = new ToolboxProgram();

        Assert.Equal(4, toolbox.CountDigits("born in 1912"));
        Assert.Equal(2, toolbox.CountDigits("aged 41"));
        Assert.Equal([0, 3, 1, 0, 1, 0, 0, 0, 0, 1], toolbox.Tally);
    }

    [Fact]
    public void DataCanBeSetBeforeACall()
    {
        var toolbox = new Toolbox();
        toolbox.Tally[7] = 100;

        toolbox.CountDigits("747");

        Assert.Equal(102, toolbox.Tally[7]);
    }

    [Fact]
    public void TextAndBuilderGiveTheSameBytes() =>
        Assert.Equal(new ToolboxProgram().Image.Segments[0].GetUnits(), new Toolbox().Image.Segments[0].GetUnits());

    [Fact]
    public void AStepLimitCatchesSlowCode()
    {
        var toolbox = new ToolboxProgram(new RunOptions { StepLimit = 1000 });
        int[] worstCase = [.. Enumerable.Range(0, 100).Reverse()];

        var fault = Assert.Throws<MachineFaultException>(() => toolbox.Sort(worstCase, worstCase.Length));

        Assert.Equal(FaultKind.StepLimit, fault.Kind);
        Assert.EndsWith("toolbox.asm", fault.Location.Path);
    }
}
