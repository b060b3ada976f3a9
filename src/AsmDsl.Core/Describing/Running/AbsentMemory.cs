using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Running;

/// <summary>Faults between the end of a memory and the end of its last page, since regions are exact only to within a page.</summary>
internal sealed class AbsentMemory(MemorySpace space) : IBoardPort
{
    private const int PageBytes = 4096;

    public static void AttachTo(IMachineState machine, MemorySpace space)
    {
        var endOfPage = Math.Min(space.AddressMask, space.LastAddress | (uint)((PageBytes / space.CellBytes) - 1));
        if (endOfPage > space.LastAddress)
        {
            machine.Attach(space, space.LastAddress + 1, endOfPage - space.LastAddress, new AbsentMemory(space));
        }
    }

    public ulong Load(ulong offset, int cells) => throw Fault(offset, MemoryAccess.Read);

    public void Store(ulong offset, ulong value, int cells) => throw Fault(offset, MemoryAccess.Write);

    private MachineFault Fault(ulong offset, MemoryAccess access)
    {
        var address = space.LastAddress + 1 + offset;
        var range = $"0 to {Numerals.Decimal((long)space.LastAddress)}";
        var message = $"there is no address {Numerals.Decimal((long)address)} in {space.Name}, which has {range}";
        return new MachineFault(FaultKind.InvalidAddress, message) { Address = address, Access = access };
    }
}
