using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Simulation;

public class CycleCountTests
{
    [Fact]
    public void LastCyclesCountsOnlyTheLastCall()
    {
        // By the 68000's manual, MOVEQ and NOP take 4 cycles, and RTS takes 16.
        const string Source = " ORG $1000\nlonger MOVEQ #1,D0\n NOP\nshorter RTS\n END longer";
        foreach (var tier in Running.Tiers)
        {
            var machine = Running.Load("m68000", Source, new RunOptions { Tiering = tier });

            machine.Call("longer");
            Assert.Equal(4 + 4 + 16, machine.LastCycles);

            var snapshot = machine.TakeSnapshot();
            machine.Call("shorter");
            Assert.Equal(16, machine.LastCycles);
            Assert.Equal(24 + 16, machine.Cycles);

            machine.RestoreSnapshot(snapshot);
            Assert.Equal(24, machine.LastCycles);
        }
    }

    [Fact]
    public void AStepIsOneCycleOnAMachineThatCountsNone()
    {
        var machine = Running.Load("sparc", "f: nop\n retl\n nop");

        machine.Call("f");
        machine.Call("f");

        Assert.Equal(3, machine.LastCycles);
        Assert.Equal(6, machine.Cycles);
    }
}
