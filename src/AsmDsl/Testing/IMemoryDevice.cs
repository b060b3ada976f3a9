using AsmDsl.Execution;

namespace AsmDsl;

/// <summary>Something that answers a program's loads and stores in place of memory. See <see cref="SimulatorMemory.Map"/>.</summary>
public interface IMemoryDevice
{
    /// <summary>Answers a load.</summary>
    /// <param name="offset">The address, less that of the device.</param>
    /// <param name="size">The number of cells: bytes or words, as the machine addresses memory.</param>
    long Read(long offset, int size);

    /// <summary>Takes a store.</summary>
    /// <param name="offset">The address, less that of the device.</param>
    /// <param name="size">The number of cells.</param>
    /// <param name="value">The bits stored.</param>
    void Write(long offset, int size, long value);
}

/// <summary>Fits a user's device to a space's cells.</summary>
internal sealed class MappedDevice(IMemoryDevice device, IMachineState machine, Semantics.MemorySpace space) : IDevice
{
    private bool IsUnbounded => space.CellBits == Semantics.Bits.Unbounded;

    public ulong Load(ulong offset, int cells) =>
        device.Read((long)offset, cells) is var value && IsUnbounded ? machine.EncodeInteger(value) : (ulong)value & Semantics.Bits.Mask(space.WidthOf(cells));

    public void Store(ulong offset, ulong value, int cells) => device.Write((long)offset, cells, IsUnbounded ? (long)machine.DecodeInteger(value) : (long)value);
}
