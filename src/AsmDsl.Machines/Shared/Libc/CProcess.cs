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

    public override MachineEnvironment Clone()
    {
        var copy = (CProcess)base.Clone();
        copy.heap = heap?.Clone();
        copy.Random = Random.Clone();
        return copy;
    }
}
