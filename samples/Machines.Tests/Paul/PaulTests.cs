using AsmDsl;
using AsmDsl.PaulLoadStore;
using AsmDsl.PaulStack;
using static AsmDsl.PaulLoadStore.PaulLoadStoreRegister;

namespace Machines.Tests.Paul;

/// <summary>The arguments are in r0, r1 and so on, and the result is in r0.</summary>
[AsmProgram]
public partial class Division
{
    [Routine]
    public partial int Remainder(int dividend, int divisor);

    private static void Define(PaulLoadStoreBuilder a) => a
        .Label(nameof(Remainder)).Div(R0, R1, R2)
        .Mul(R2, R1, R2)
        .Sub(R0, R2, R0);
}

public class PaulTests
{
    [Fact]
    public void TheCalculatorReadsTheNumberThatWasTyped() => Assert.Equal("12.566372\n", new Circle().Run("2").Output);

    [Fact]
    public void TheCalculatorTakesDoubles() => Assert.Equal(0.25 * 355 / 113, new Circle().Area(0.5));

    [Fact]
    public void TheStackMachineWorksOnItsData()
    {
        var program = new Temperature { Celsius = -40 };
        program.Convert();
        Assert.Equal(-40, program.Fahrenheit);
    }

    [Fact]
    public void TheAccumulatorMachinePrints()
    {
        var program = new Countdown();
        program.From(2);
        Assert.Equal("2\n1\n0\n", program.Output);
    }

    [Fact]
    public void ARoutineInText() => Assert.Equal(1024, new Powers().Power(2, 10));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(-2, new Division().Remainder(-17, 5));

    [Fact]
    public void AProgramBuiltAtRunTimeEndsByPrintingItsVariables()
    {
        var image = new PaulStackBuilder().Word("x", 7).Push("x").Push("x").Mul().Pop("x").Build();
        Assert.Equal("x = 49\n", new PaulStackSimulator(image).Run().Output);
    }
}
