using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>The one call to a debugger that programs without a console make: the exit, with which ARM's own examples end.</summary>
internal static class Semihosting
{
    public const int Number = 0x123456;

    private const ulong Exit = 0x18;

    public static Service Create(ArmCpu cpu) => new("semihosting", state => Run(state, state[cpu.R[0]]))
    {
        Reads = [cpu.R[0]],
        Writes = [cpu.R[0]],
        Halts = Halting.Sometimes,
        HaltsWhen = new ExitCondition(cpu.R[0], 32, Exit),
    };

    private static void Run(IMachineState state, ulong operation)
    {
        if (operation != Exit)
        {
            throw new MachineFault(FaultKind.UnhandledTrap,
                FormattableString.Invariant($"r0 asks for semihosting call 0x{operation:x}, but only 0x{Exit:x}, the exit, is simulated"));
        }

        state.Halt();
    }
}
