using AsmDsl.Execution;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>The memory of a 32-bit user process: its image, a heap, room for the arguments of calls from C#, and a stack.</summary>
internal static class UserMemory
{
    public const ulong HeapStart = 0x40000000, HeapLength = 0x20000000;
    public const ulong ScratchStart = 0x70000000, ScratchLength = 0x10000000;

    private const ulong StackSize = 8 << 20;

    public static IEnumerable<MemoryRegion> Regions(Image image, ulong stackTop)
    {
        var data = image.Machine.DataSpace;
        return
        [
            .. MemoryRegion.Of(image).Zip(image.Segments, (region, segment) => region with { IsReadOnly = IsReadOnly(segment) }),
            new(data, HeapStart, HeapLength, MemoryAccess.All, "heap"),
            new(data, ScratchStart, ScratchLength, MemoryAccess.All, "arguments"),
            new(data, stackTop - StackSize, StackSize, MemoryAccess.All, "stack") { IsStack = true },
        ];
    }

    private static bool IsReadOnly(Segment segment) => segment is { Kind: SectionKind.ReadOnlyData } or { Name: ".text" };
}
