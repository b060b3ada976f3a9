using AsmDsl.Devices;
using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>Takes the highest request if it is above the mask in SR. Level 7 cannot be masked.</summary>
internal sealed class M68000Interrupts(M68000Cpu cpu) : InterruptController(firstLine: 1, HighestLevel, masks: [cpu.InterruptMask])
{
    public const int HighestLevel = 7;

    public override bool TryTake(IMachineState machine, uint pendingLines)
    {
        var board = machine.Board;
        var level = Highest(pendingLines);
        var isNewTopRequest = level == HighestLevel && !board.Find<TopLevelEdge>()!.IsStillHeld;
        var isAdmitted = (ulong)level > machine[cpu.InterruptMask] || isNewTopRequest;
        if (!isAdmitted || !board.Find<InterruptSources>()!.IsEnabled)
        {
            return false;
        }

        ((M68000Environment)machine.Environment).Interrupt(machine, level);
        board.ClearLatch(level);
        board.Get<TopLevelEdge>().Look();
        return true;
    }

    /// <summary>Level 7 interrupts as it rises. Otherwise a device that holds it until served would never let its handler run.</summary>
    internal sealed class TopLevelEdge : Device
    {
        public bool IsStillHeld { get; private set; }

        public void Look()
        {
            IsStillHeld = Highest(Board.PendingLines) == HighestLevel;
            if (IsStillHeld)
            {
                SetAlarm(Board.Clock.After(1));
            }
        }

        public override void OnAlarm(Alarm alarm) => Look();
    }
}
