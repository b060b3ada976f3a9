using System.Numerics;
using AsmDsl;
using AsmDsl.Ram;
using static AsmDsl.Ram.RamOperand;

namespace Machines.Tests.Ram;

/// <summary>Arguments arrive in registers 1, 2 and so on. The result is the accumulator at HALT.</summary>
[AsmProgram]
public partial class Products
{
    [Routine]
    public partial BigInteger Factorial(int n);

    private static void Define(RamBuilder a) => a
        .Label(nameof(Factorial)).Load(Literal(1)).Store(2)
        .Label(out var next).Load(1).Jzero("done")
        .Mult(2).Store(2)
        .Load(1).Sub(Literal(1)).Store(1)
        .Jump(next)
        .Label("done").Load(2).Halt();
}

public class RamTests
{
    [Fact]
    public void ARoutineInText() => Assert.Equal(BigInteger.Pow(2, 80), new Euclid().Gcd(BigInteger.Pow(6, 80), BigInteger.Pow(2, 100)));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(new Products().Factorial(29) * 30, new Products().Factorial(30));

    [Fact]
    public void ASmallFactorial() => Assert.Equal(720, new Products().Factorial(6));

    [Fact]
    public void TheWholeProgramAndItsCost()
    {
        var program = new Euclid(new RunOptions { Settings = new Dictionary<string, long> { ["cost"] = 1 } });
        var result = program.Run("12 8");

        Assert.Equal(("4\n", 41, 2), (result.Output, result.Steps, program.Rounds));
        Assert.Contains(("registers used", "5"), program.Statistics);
    }
}
