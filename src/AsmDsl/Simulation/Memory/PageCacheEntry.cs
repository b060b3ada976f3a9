using System.Runtime.InteropServices;

namespace AsmDsl.Simulation;

/// <summary>A recently used page. Compiled code reads these fields by their offsets.</summary>
/// <remarks>A tag is the page's first address if the page may be used that way directly, and otherwise <see cref="NoPage"/>.</remarks>
[StructLayout(LayoutKind.Explicit, Size = Size)]
internal struct PageCacheEntry
{
    public const ulong NoPage = ulong.MaxValue;
    public const int Size = 32;
    public const int ReadTagOffset = 8;
    public const int WriteTagOffset = 16;

    [FieldOffset(0)]
    public byte[] Page;

    [FieldOffset(ReadTagOffset)]
    public ulong ReadTag;

    [FieldOffset(WriteTagOffset)]
    public ulong WriteTag;

    public void Invalidate()
    {
        ReadTag = NoPage;
        WriteTag = NoPage;
    }
}
