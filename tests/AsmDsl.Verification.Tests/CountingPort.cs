namespace AsmDsl.Verification.Tests;

/// <summary>A device that reads as the number of times that it has been used.</summary>
internal sealed class CountingPort : IMemoryDevice
{
    public int Uses { get; private set; }

    public long Read(long offset, int size) => ++Uses;

    public void Write(long offset, int size, long value) => Uses++;
}
