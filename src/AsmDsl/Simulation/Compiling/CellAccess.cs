using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>A load or store that is being compiled.</summary>
internal sealed record CellAccess(MemorySpace Space, ValueTree Address, int Cells, bool IsStore)
{
    /// <summary>Whether it may be left to the interpreter if it is not aligned to its size, even where the machine allows that.</summary>
    public bool IsLikelyAligned { get; init; }

    /// <summary>Whether it is known to be well aligned and to lie in one particular page.</summary>
    public bool IsInFixedPage(ImagePages pages) =>
        Address.IsConstant && (Address.Bits & Space.AlignmentMask(Cells)) == 0 && pages.FitsInPage(Address.Bits, Cells);
}
