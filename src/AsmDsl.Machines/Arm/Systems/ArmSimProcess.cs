using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Arm;

/// <summary>The surroundings of a program under ARMSim#: its open files, a heap and a stack.</summary>
internal sealed class ArmSimProcess(ArmCpu cpu) : UnixProcess
{
    public const ulong StackTop = 0xBF000000;

    private Heap? heap;

    public override OpenFlags OpenFlags => OpenFlags.Linux;

    public override Heap Allocations => heap ??= new Heap(UserMemory.HeapStart, UserMemory.HeapLength, alignment: 8);

    /// <summary>Leaves some room above, since programs with an empty stack store at sp before they move it.</summary>
    public override void Reset(IMachineState machine) => machine[cpu.Sp] = StackTop - 0x1000;

    public override void Start(IMachineState machine)
    {
        base.Start(machine);
        machine[cpu.Lr] = machine.Image.Machine.ReturnAddress(machine.Image);
    }

    public override MachineEnvironment Clone()
    {
        var copy = (ArmSimProcess)base.Clone();
        copy.heap = heap?.Clone();
        return copy;
    }
}
