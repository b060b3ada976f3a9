using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>A page that is read, or one that is written. No page moves while compiled code runs.</summary>
internal sealed record PageUse(MemorySpace Space, ulong Start, bool IsStore);
