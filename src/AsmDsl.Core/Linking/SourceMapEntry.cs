using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>The addresses that one statement filled.</summary>
internal sealed record SourceMapEntry(MemorySpace Space, ulong Address, long Length, ContentKind Kind, SourceLocation Location)
{
    public ulong End => Address + (ulong)Length;

    public bool Contains(MemorySpace space, ulong address) => space == Space && address - Address < (ulong)Length;
}
