using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>Addresses that a program may use.</summary>
/// <param name="Space">The space that they are in.</param>
/// <param name="Start">The first address.</param>
/// <param name="Length">The number of cells.</param>
/// <param name="Access">What they may be used for.</param>
/// <param name="Name">What messages call them.</param>
internal sealed record MemoryRegion(MemorySpace Space, ulong Start, ulong Length, MemoryAccess Access, string Name)
{
    /// <summary>A stack that grows down, so that an access just below it is an overflow.</summary>
    public bool IsStack { get; init; }

    /// <summary>Whether a store here would fault on the real system. Only checked runs enforce that.</summary>
    public bool IsReadOnly { get; init; }

    /// <summary>One region for each segment of an image.</summary>
    public static IEnumerable<MemoryRegion> Of(Image image) =>
        image.Segments.Select(segment =>
            new MemoryRegion(segment.Space, segment.Address, (ulong)segment.Length, MemoryAccess.All, segment.Name));

    public bool Contains(ulong address) => address - Start < Length;
}
