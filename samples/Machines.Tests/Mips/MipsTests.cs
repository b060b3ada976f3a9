using AsmDsl;
using AsmDsl.Mips;
using static AsmDsl.Mips.MipsRegister;

namespace Machines.Tests.Mips;

/// <summary>The argument is in $a0, and the result in $v0.</summary>
[AsmProgram]
public partial class Recursion
{
    [Routine]
    public partial int Factorial(int n);

    private static void Define(MipsBuilder a) => a
        .Label(nameof(Factorial)).Li(V0, 1)
        .Ble(A0, 1, "done")
        .Subu(Sp, Sp, 8).Sw(Ra, Sp + 4).Sw(A0, Sp)
        .Sub(A0, A0, 1).Jal(nameof(Factorial))
        .Lw(A0, Sp).Lw(Ra, Sp + 4).Addu(Sp, Sp, 8)
        .Mulo(V0, V0, A0)
        .Label("done").Jr(Ra);
}

public class MipsTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(91, false)]
    [InlineData(97, true)]
    public void ARoutineInText(int n, bool isPrime) => Assert.Equal(isPrime, new Primes().IsPrime(n));

    [Fact]
    public void DoublesTravelInFloatingPointRegisters() => Assert.Equal(2.5, new Primes().Mean([1, 2.5, 4], 3));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(3_628_800, new Recursion().Factorial(10));

    [Fact]
    public void OverflowIsAFault() => Assert.Equal(FaultKind.Overflow, Assert.Throws<MachineFaultException>(() => new Recursion().Factorial(13)).Kind);

    [Fact]
    public void DataCanBeSetBeforeARun()
    {
        var program = new Primes();
        program.Gap[0] = ',';
        Assert.Equal("2,3,5,7,", program.Run("10\n").Output);
    }
}
