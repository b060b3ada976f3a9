using AsmDsl;
using AsmDsl.Sparc;
using static AsmDsl.Sparc.SparcFloatRegister;
using static AsmDsl.Sparc.SparcRegister;

namespace Machines.Tests.Sparc;

/// <summary>Routines in C# reach the floating-point unit and the C library as those in text do.</summary>
[AsmProgram]
public partial class Measures
{
    [Routine]
    public partial float Root(float value);

    [Routine]
    public partial int Parse(string text);

    private static void Define(SparcBuilder a) => a
        .Label(nameof(Root)).St(O0, Sp + 68)
        .Ld(Sp + 68, F0)
        .Retl()
        .Fsqrts(F0, F0)
        .Label(nameof(Parse)).Save(Sp, -96, Sp)
        .Call("atoi")
        .Mov(I0, O0)
        .Ret()
        .Restore(O0, 0, O0);
}

public class SparcTests
{
    [Fact]
    public void ARoutineInText() => Assert.Equal(2.25, new Averages().Mean([1.5, 3, 2.25], 3));

    [Fact]
    public void RoutinesInCSharp() => Assert.Equal((1.5f, -42), (new Measures().Root(2.25f), new Measures().Parse(" -42")));

    [Fact]
    public void TheWholeProgram() => Assert.Equal("mean of 3: 2.33\n", new Averages().Run("1 2 4\n").Output);

    [Fact]
    public void WhatAProgramDrew()
    {
        var machine = new Square();
        machine.Run();
        var display = machine.GetDisplay();
        Assert.True(display.IsBlack(149, 149));
        Assert.False(display.IsBlack(150, 149));
    }

    [Fact]
    public void AnM4FileWithArguments()
    {
        var source = AssemblySource.FromText("echo.m", """
            include(macro_defs.m)
            define(argv_r, i1)
            begin_fn(_main)
                    call    _puts
                    ld      [%argv_r + 4], %o0
            end_fn(_main, %g0, 0, %o0)
            """);
        var image = Assembler.Assemble("sparc-sunos", source).Image!;
        Assert.Equal("hello\n", new SparcSimulator(image, new RunOptions { Arguments = ["hello"] }).Run().Output);
    }
}
