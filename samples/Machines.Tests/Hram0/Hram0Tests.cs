using System.Numerics;
using AsmDsl;
using AsmDsl.Hram0;
using static AsmDsl.Hram0.Hram0Register;

namespace Machines.Tests.Hram0;

/// <summary>Arguments arrive in r0, r1, r3 and so on, and the result is r0.</summary>
[AsmProgram]
public partial class Careless
{
    [Routine]
    public partial int ReadAfterFree(int size);

    private static void Define(Hram0Builder a) => a.Label(nameof(ReadAfterFree)).Mal(R0, R1).Fre(R1).Lod(R1, R0).Ret();
}

public class Hram0Tests
{
    [Fact]
    public void ARoutineInText() => Assert.Equal(new BigInteger(long.MaxValue) * 2, new Totals().Sum([long.MaxValue, long.MaxValue], 2));

    [Fact]
    public void TheWholeProgramShowsItsDataAndInput()
    {
        var program = new Totals();

        Assert.Equal("3\n5\n-2\n", program.Run("5 -2").Output);
        Assert.Equal(3, program.Total);
    }

    [Fact]
    public void ReadingPastASpanIsCaught() => Assert.Contains("1 word past the span", Assert.Throws<MachineFaultException>(() => new Totals().Sum([1, 2], 3)).Message);

    [Fact]
    public void UseAfterFreeIsCaught() => Assert.Contains("use after free", Assert.Throws<MachineFaultException>(() => new Careless().ReadAfterFree(4)).Message);
}
