using AsmDsl;
using AsmDsl.Anna;
using static AsmDsl.Anna.AnnaRegister;

namespace Machines.Tests.Anna;

/// <summary>Argument n is n words above r7, and the result is r4.</summary>
[AsmProgram]
public partial class Strings
{
    [Routine]
    public partial short Length(string text);

    private static void Define(AnnaBuilder a) => a
        .Label(nameof(Length)).Lw(R1, R7, 1).Lli(R4, -1)
        .Label(out var next).Lw(R2, R1, 0)
        .Addi(R1, R1, 1)
        .Addi(R4, R4, 1)
        .Bne(R2, next)
        .Jalr(R5, R0);
}

public class AnnaTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(100, 5050)]
    public void ARoutineInText(short n, short sum) => Assert.Equal(sum, new Triangle().Sum(n));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(5, new Strings().Length("hello"));

    [Fact]
    public void DataCanBeSetBeforeARun()
    {
        var program = new Triangle();
        program.Text[0] = 'S';
        Assert.Equal("Sum 10\n", program.Run("4").Output);
    }
}
