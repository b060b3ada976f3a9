using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>A process with the state of its C library, which is kept outside the machine's memory.</summary>
/// <param name="heapStart">The first address that malloc may use.</param>
/// <param name="heapLength">How many bytes it may use.</param>
internal abstract class CProcess(ulong heapStart, ulong heapLength) : UnixProcess
{
    private Heap? heap;

    public override Heap Allocations => heap ??= new Heap(heapStart, heapLength, alignment: 8);

    public CRandom Random { get => field ??= new CRandom(1); set; }

    /// <summary>Where strtok goes on from.</summary>
    public long NextToken { get; set; }

    /// <summary>Where getopt goes on from.</summary>
    public GetoptPlace Getopt { get; set; }

    /// <summary>The entries that hcreate has allocated.</summary>
    public (long Address, long Entries) HashTable { get; set; }

    /// <summary>The microseconds from 1970 to step zero, once the program has asked for the time or slept.</summary>
    public long? ClockStart { get; set; }

    /// <summary>The routines that are still to run at exit, the next one last. The array is replaced, never changed.</summary>
    public long[] ExitHandlers { get; set; } = [];

    /// <summary>Where <c>struct stat</c> has its fields, or null if the system has no <c>stat</c>.</summary>
    public virtual StatLayout? Stat => null;

    /// <summary>Whether a structure that is passed by value arrives as the address of a copy, and not as its words.</summary>
    public virtual bool PassesStructuresByAddress => false;

    public override void Start(IMachineState machine)
    {
        base.Start(machine);
        Getopt = default;
        ExitHandlers = [];
    }

    public override MachineEnvironment Clone()
    {
        var copy = (CProcess)base.Clone();
        copy.heap = heap?.Clone();
        copy.Random = Random.Clone();
        return copy;
    }
}
