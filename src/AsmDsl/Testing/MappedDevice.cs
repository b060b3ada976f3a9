using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl;

/// <summary>Fits a user's device to a space's cells.</summary>
internal sealed class MappedDevice(IMemoryDevice device, IMachineState machine, MemorySpace space) : IDevice
{
    private bool IsUnbounded => space.CellBits == Bits.Unbounded;

    public ulong Load(ulong offset, int cells)
    {
        var value = device.Read((long)offset, cells);
        return IsUnbounded ? machine.EncodeInteger(value) : (ulong)value & Bits.Mask(space.WidthOf(cells));
    }

    public void Store(ulong offset, ulong value, int cells) =>
        device.Write((long)offset, cells, IsUnbounded ? (long)machine.DecodeInteger(value) : (long)value);
}
