using AsmDsl;
using AsmDsl.Ibcm;

namespace Machines.Tests.Ibcm;

/// <summary>The first argument is at FFF, and the result is the accumulator.</summary>
[AsmProgram]
public partial class Bytes
{
    [Routine]
    public partial ushort Swap(ushort word);

    private static void Define(IbcmBuilder a) => a
        .Label(nameof(Swap)).Or("jump").Store("back")
        .Load(0xFFF).RotL(8)
        .Label("back").Nop()
        .Label("jump").Dw(0xC000);
}

public class IbcmTests
{
    [Fact]
    public void ARoutineInText() => Assert.Equal(60, new TableSum().Sum([10, -20, 70], 3));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(0x34AB, new Bytes().Swap(0xAB34));

    [Fact]
    public void DataCanBeSetBeforeARun()
    {
        var program = new TableSum();
        program.Table[2] = 5;
        Assert.Equal("0035\n", program.Run().Output);
    }
}
