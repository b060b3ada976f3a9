using AsmDsl;
using AsmDsl.Pebble;
using static AsmDsl.Pebble.PebbleRegister;

namespace OwnMachine.Tests;

/// <summary>A routine that is written in C#, and assembled while the project builds.</summary>
[AsmProgram]
public partial class Shifter
{
    [Routine]
    public partial short TimesSixteen(short n);

    private static void Define(PebbleBuilder a)
    {
        a.Label("times_sixteen");
        for (var i = 0; i < 4; i++)
        {
            a.Add(R0, R0, R0);
        }

        a.Ret();
    }
}

public class DefineTests
{
    [Fact]
    public void TheLoopIsUnrolled()
    {
        var shifter = new Shifter();

        Assert.Equal(-48, shifter.TimesSixteen(-3));
        Assert.Equal(5, shifter.Steps);
    }
}
