using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Devices;

/// <summary>A device that answers at some addresses.</summary>
internal abstract class RegisterDevice : Device
{
    /// <summary>Sends a range to the machine's device of some type. It does not make the board, so a reset may call it.</summary>
    public static void Map<T>(IMachineState machine, MemorySpace space, ulong start, ulong length)
        where T : RegisterDevice =>
        machine.Attach(space, start, length, new RegisterPort(machine, space, start, board => board.Find<T>()!));

    public abstract ulong Load(ulong offset, int cells);

    public abstract void Store(ulong offset, ulong value, int cells);

    /// <summary>
    /// Whether loading a register now changes nothing, and would give the same until a store, an alarm, input or a service changes a
    /// device. Compiled code then reads it as quickly as memory. A status register is steady; one that shows the clock is not.
    /// </summary>
    public virtual bool IsSteady(ulong offset) => false;
}
