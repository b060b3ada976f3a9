using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>A run of addresses in an image.</summary>
/// <param name="Name">The name of its sections.</param>
/// <param name="Space">The space that it is loaded into.</param>
/// <param name="Address">Its first address.</param>
/// <param name="Length">Its length in cells. Those beyond <paramref name="Cells"/> are zero.</param>
/// <param name="Cells">Its contents.</param>
/// <param name="Kind">What it is for.</param>
internal sealed record Segment(string Name, MemorySpace Space, ulong Address, long Length, CellBuffer Cells, SectionKind Kind)
{
    public ulong End => Address + (ulong)Length;

    public bool Contains(ulong address) => address - Address < (ulong)Length;

    /// <summary>The value of some cells at an address.</summary>
    public ulong Read(ulong address, int cells) => Cells.Read((long)(address - Address), cells);
}
