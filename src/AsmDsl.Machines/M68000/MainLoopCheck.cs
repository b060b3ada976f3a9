using AsmDsl.Analysis;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Notes a program that draws, or watches keys, the mouse or the hardware panel. Its user ends it by closing its window.</summary>
internal sealed class MainLoopCheck(FlowContext context, M68000Cpu cpu) : FlowCheck(context)
{
    // A trap overwrites D0, so its task is read after the instruction before it.
    public override void Executed(in Visit visit)
    {
        if (visit.Node.Next is { Effects.CallsOut: true })
        {
            Context.MayRunForever |= visit.State[cpu.D[0]].Value.Low(8) is 7 or 19 or 32 or (>= 60 and <= 62) or (>= 80 and <= 96);
        }
    }

    public override void Accessing(in Visit visit, in Op access, Known address) =>
        Context.MayRunForever |= address.Constant is >= HardwarePanel.Digits and <= HardwarePanel.Buttons;
}
