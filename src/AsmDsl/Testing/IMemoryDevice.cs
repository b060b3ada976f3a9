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
