using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>A load or store that is being compiled.</summary>
internal sealed record CellAccess(MemorySpace Space, ValueTree Address, int Cells, bool IsStore);
