using AsmDsl;
using AsmDsl.PowerPc;
using static AsmDsl.PowerPc.PowerPcConditionField;
using static AsmDsl.PowerPc.PowerPcFunctions;
using static AsmDsl.PowerPc.PowerPcRegister;

namespace Machines.Tests.PowerPc;

/// <summary>Routines in C#, with an address in two halves, a field of the condition register, and an instruction with a dot.</summary>
[AsmProgram]
public partial class Digits
{
    [Routine]
    public partial char Hex(int value);

    [Routine]
    public partial int CountOnes(uint value);

    private static void Define(PowerPcBuilder a) => a
        .Label(nameof(Hex)).Cmplwi(Cr7, R3, 15)
        .Addis(R4, R3, Ha("digits"))
        .Li(R3, '?')
        .Bgtlr(Cr7)
        .Lbz(R3, R4 + Lo("digits"))
        .Blr()
        .Label(nameof(CountOnes)).MrDot(R4, R3)
        .Li(R3, 0)
        .Label("next").Beqlr()
        .Addi(R3, R3, 1)
        .Subi(R5, R4, 1)
        .AndDot(R4, R4, R5)
        .B("next")
        .Data()
        .Label("digits").Ascii("0123456789abcdef");
}

public class PowerPcTests
{
    [Fact]
    public void RoutinesInText()
    {
        var roots = new Roots(new RunOptions { Checked = true });

        Assert.Equal(1.5, roots.Root(2.25));
        Assert.Equal(8_000_000_001, roots.Sum([4_000_000_000, 4_000_000_000, 1], 3));
    }

    [Fact]
    public void RoutinesInCSharp()
    {
        var digits = new Digits();

        Assert.Equal(('c', '?'), (digits.Hex(12), digits.Hex(-1)));
        Assert.Equal(9, digits.CountOnes(0x8000_0F0F));
    }

    [Fact]
    public void TheWholeProgram() => Assert.Equal("1.4142\n12.0000\n", new Roots().Run("2 144\n").Output);

    [Fact]
    public void ABoardProgramLeavesItsResultInMemory()
    {
        var image = new PowerPcBuilder()
            .Org(0x1000).Li(R1, 6).Mulli(R1, R1, 7).Stw(R1, 0x2000)
            .Label("here").B("here")
            .Build();
        var board = new PowerPcSimulator(image);

        board.Run();

        Assert.Equal(42, board.Memory.Read<int>(0x2000));
    }
}
