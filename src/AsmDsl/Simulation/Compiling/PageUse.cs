using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>A page that is read, or one that is written.</summary>
internal sealed record PageUse(MemorySpace Space, ulong Start, bool IsStore);
