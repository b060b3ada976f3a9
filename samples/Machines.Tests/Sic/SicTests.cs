using AsmDsl;
using AsmDsl.Sic;
using static AsmDsl.Sic.SicOperand;
using static AsmDsl.Sic.SicRegister;

namespace Machines.Tests.Sic;

/// <summary>SIC has no calling convention, so a signature names its registers. An int is a 24-bit word.</summary>
[AsmProgram]
public partial class Words
{
    [Routine]
    [return: InRegister("A")]
    public partial int Sum([InRegister("X")] ReadOnlySpan<int> values, [InRegister("T")] int count);

    private static void Define(SicBuilder a) => a
        .Label(nameof(Sum)).Lds(Immediate(3))
        .Mulr(S, T)
        .Addr(X, T)
        .Clear(A)
        .Label(out var next).Compr(X, T)
        .Jeq("Done")
        .Add(Indexed(0))
        .Addr(S, X)
        .J(next)
        .Label("Done").Rsub();
}

public class SicTests
{
    [Theory]
    [InlineData('q', 'Q')]
    [InlineData('{', '{')]
    public void ARoutineInText(char letter, char capital) => Assert.Equal(capital, new Shout().Upper(letter));

    [Fact]
    public void DoublesTravelAs48BitFloats() => Assert.Equal(99.5, new Shout().Fahrenheit(37.5));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(-999_950, new Words().Sum([70, -1_000_000, -20], 3));

    [Fact]
    public void TheWholeProgram() => Assert.Equal("HELLO, SIC", new Shout().Run("Hello, sic\nmore").Output);

    [Fact]
    public void DataCanBeSetBeforeARun() => Assert.Equal("HELLO", new Shout { Stop = ',' }.Run("Hello, sic").Output);

    [Fact]
    public void OtherDevicesAreFiles()
    {
        var image = new SicBuilder()
            .Rd(Immediate(0xF1))
            .Add(Literal(1))
            .WdExtended(Immediate(0x05))
            .Rsub()
            .Build();
        var machine = new SicSimulator(image);
        machine.Files.WriteAllText("F1.dev", "a");

        machine.Run();

        Assert.Equal("b", machine.Files.ReadAllText("05.dev"));
    }
}
