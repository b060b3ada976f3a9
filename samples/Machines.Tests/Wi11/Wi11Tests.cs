using AsmDsl;
using AsmDsl.Wi11;
using static AsmDsl.Wi11.Wi11Register;

namespace Machines.Tests.Wi11;

/// <summary>The Wi11 has no calling convention, so a signature names its registers.</summary>
[AsmProgram]
public partial class Vectors
{
    [Routine]
    [return: InRegister("R0")]
    public partial short Sum([InRegister("R1")] ReadOnlySpan<short> values, [InRegister("R2")] short count);

    private static void Define(Wi11Builder a) => a
        .Orig(0x3000)
        .Label(nameof(Sum)).And(R0, R0, 0)
        .Label(out var next).Add(R2, R2, -1)
        .Brn("Done")
        .Ldr(R3, R1, 0)
        .Add(R0, R0, R3)
        .Add(R1, R1, 1)
        .Jmp(next)
        .Label("Done").Ret();
}

public class Wi11Tests
{
    [Theory]
    [InlineData(6, 7, 42)]
    [InlineData(-9, 3, -27)]
    [InlineData(5, 0, 0)]
    public void ARoutineInText(short value, short count, short product) => Assert.Equal(product, new TimesTable().Multiply(value, count));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(60, new Vectors().Sum([10, -20, 70], 3));

    [Fact]
    public void TheWholeProgram() => Assert.Equal("7 14 21 28 35 ", new TimesTable().Run("7\n").Output);

    [Fact]
    public void DataCanBeSetBeforeARun() => Assert.Equal("3 6 ", new TimesTable { Rows = 2 }.Run("3\n").Output);
}
