using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>A load or store that is being compiled.</summary>
internal sealed record CellAccess(Node Node, MemorySpace Space, ValueTree Address, int Cells, bool IsStore)
{
    /// <summary>Its address as a base and a constant, if it has that form.</summary>
    public RelativeAccess? Relative { get; init; }

    /// <summary>The value of that base.</summary>
    public ValueTree? Base { get; init; }

    /// <summary>Whether it is known to be well aligned and to lie in one particular page.</summary>
    public bool IsInFixedPage(ImagePages pages) =>
        Address.IsConstant && (Address.Bits & Space.AlignmentMask(Cells)) == 0 && pages.FitsInPage(Address.Bits, Cells);
}
