using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>What can be worked out beforehand about a load or store of some cells.</summary>
internal sealed class AccessShape(MemorySpace space, int cells)
{
    public MemorySpace Space { get; } = space;

    public int Cells { get; } = cells;

    public int SpaceIndex { get; } = space.Index;

    public ulong AddressMask { get; } = space.AddressMask;

    public ulong AlignmentMask { get; } = space.AlignmentMask(cells);

    /// <summary>The distance from its first cell to its last.</summary>
    public ulong Reach { get; } = (ulong)cells - 1;

    public uint CellBytes { get; } = (uint)space.CellBytes;

    /// <summary>The number of its bytes, if they are a number in one byte order or the other. Otherwise zero.</summary>
    public int Bytes { get; } = cells == 1 || space.CellBytes == 1 ? cells * space.CellBytes : 0;

    /// <summary>Whether its first byte is its most significant. The bytes within a cell are little-endian.</summary>
    public bool IsBigEndian { get; } = space.IsBigEndian && cells > 1;
}
