using AsmDsl;
using AsmDsl.Pdp11;
using static AsmDsl.Pdp11.Pdp11Operand;
using static AsmDsl.Pdp11.Pdp11Register;

namespace Machines.Tests.Pdp11;

/// <summary>The first argument is at 2(sp), and the result is in R0.</summary>
[AsmProgram]
public partial class Strings
{
    [Routine]
    public partial short Length(string text);

    private static void Define(Pdp11Builder a) => a
        .Origin(0x200)
        .Label(nameof(Length)).Mov(Indexed(2, Sp), R1)
        .Mov(Immediate(-1), R0)
        .Label("next").Inc(R0)
        .Tstb(Increment(R1))
        .Bne("next")
        .Return();
}

public class Pdp11Tests
{
    [Fact]
    public void AWholeProgram() => Assert.Equal("111", new Octal().Run().Output);

    [Fact]
    public void ARoutineInText() => Assert.Equal(60, new Octal().Sum([10, -20, 70], 3));

    [Fact]
    public void ASignatureMayNameItsRegister()
    {
        var program = new Octal();
        program.Print(0xFFFE);
        Assert.Equal("177776", program.Output);
    }

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(6, new Strings().Length("PDP-11"));
}
