using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Libc;

namespace AsmDsl.Machines.Sparc;

/// <summary>A user program's surroundings: windows that never run out, and the state of its files and C library.</summary>
internal class SparcProcess(SparcMachine machine, ulong stack) : MachineEnvironment
{
    public const ulong HeapStart = 0x40000000, HeapLength = 0x20000000;

    private CFiles? files;
    private Heap? heap;

    public override Heap Allocations => heap ??= new Heap(HeapStart, HeapLength, alignment: 8);

    public CRandom Random { get => field ??= new CRandom(1); set; }

    /// <summary>Where strtok goes on from.</summary>
    public long NextToken { get; set; }

    protected SparcMachine Sparc { get; } = machine;

    public CFiles FilesOf(IMachineState state) => files ??= new CFiles(state.Host);

    public override MachineEnvironment Clone()
    {
        var copy = (SparcProcess)base.Clone();
        (copy.heap, copy.Random, copy.files) = (heap?.Clone(), Random.Clone(), files?.Clone());
        return copy;
    }

    public override void Reset(IMachineState machine)
    {
        Sparc.Windows.Reset(machine);
        (machine[Sparc.Cpu.Sp], machine[Sparc.Cpu.TrapsEnabled]) = (stack, 1);
    }

    /// <summary>Gives the program fresh files, and somewhere to return to.</summary>
    public override void Start(IMachineState machine)
    {
        files = null;
        machine[Sparc.Cpu.O7] = Sparc.ReturnAddress(machine.Image) - 8;
    }
}
