using AsmDsl;
using AsmDsl.Sparc;
using static AsmDsl.Sparc.SparcFunctions;
using static AsmDsl.Sparc.SparcRegister;

namespace Routines.Tests;

[AsmProgram]
public partial class Squares
{
    [Routine]
    public partial int Square(int n);

    private static void Define(SparcBuilder a)
    {
        a.Forward(out var table)
            .Label(nameof(Square)).Sll(O0, 2, O0)
            .Sethi(Hi(table), O1)
            .Add(O1, O0, O1)
            .Retl()
            .Ld(O1 + Lo(table), O0);

        a.Data().Label(table).Word(Enumerable.Range(0, 16).Select(n => n * n));
    }
}

internal static class Macros
{
    public static SparcBuilder AtLeast(this SparcBuilder a, SparcRegister register, int least) => a
        .Forward(out var enough)
        .Cmp(register, least)
        .Bl(enough, annul: true)
        .Mov(least, register)
        .Label(enough);
}

public partial class BuilderGuide
{
    [Fact]
    public void TheTableWasFilledAtBuildTime() => Assert.Equal(225, new Squares().Square(15));

    [Theory]
    [InlineData(10, 3, 10)]
    [InlineData(10, 12, 12)]
    public void CodeIsGeneratedAtRunTime(int least, int given, int expected)
    {
        ProgramImage image = new SparcBuilder().Label("clamp").AtLeast(O0, least).Retl().Nop().Build();

        Assert.Equal(expected, new SparcSimulator(image).Call<int>("clamp", given));
    }
}
