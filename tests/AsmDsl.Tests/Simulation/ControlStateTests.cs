using AsmDsl.Semantics;

namespace AsmDsl.Tests.Simulation;

/// <summary>The expected orders are those of the SPARC V8 manual's tables of delayed control transfers.</summary>
public class ControlStateTests
{
    private static readonly ControlState<int> Start = new(12);

    [Fact]
    public void AJumpWithoutASlotGoesAtOnce() => Assert.Equal(new ControlState<int>(40), Start.Jump(16, 40, isDelayed: false));

    [Fact]
    public void ADelayedJumpRunsItsSlotFirst()
    {
        var inSlot = Start.Jump(16, 40, isDelayed: true);

        Assert.Equal(new ControlState<int>(16, 40), inSlot);
        Assert.Equal(new ControlState<int>(40), inSlot.FallThrough(20));
    }

    [Fact]
    public void AJumpInASlotHasTheFirstTargetAsItsOwnSlot()
    {
        var atFirstTarget = Start.Jump(16, 40, isDelayed: true).Jump(20, 60, isDelayed: true);

        Assert.Equal(new ControlState<int>(40, 60), atFirstTarget);
    }

    [Fact]
    public void AnnullingSkipsTheSlotWhetherOrNotTheJumpIsTaken()
    {
        Assert.Equal(new ControlState<int>(40), Start.Jump(16, 40, isDelayed: true).Annul(20));
        Assert.Equal(new ControlState<int>(20), Start.FallThrough(16).Annul(20));
    }
}
