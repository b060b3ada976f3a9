using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Libc;

namespace AsmDsl.Machines.Sparc;

/// <summary>The surroundings of a program under ISEM, with its display.</summary>
internal sealed class IsemMonitor(IsemSparc isem) : SparcProcess(isem, stack: 0)
{
    public override void Reset(IMachineState machine)
    {
        base.Reset(machine);
        RegisterDevice.Map<GxDevice>(machine, Sparc.Cpu.Data, GxDevice.Address, GxDevice.Length);
    }

    public override void Start(IMachineState machine)
    {
        // A program that starts at main may return from it; one that starts anywhere else finds every register zero.
        if (CStartUp.StartsAtMain(machine.Image))
        {
            base.Start(machine);
        }
    }
}
