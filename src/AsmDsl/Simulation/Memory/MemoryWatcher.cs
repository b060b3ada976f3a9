using AsmDsl.Execution;

namespace AsmDsl.Simulation;

/// <summary>Is told of a load or store, with what its cells hold before and after.</summary>
internal delegate void MemoryWatcher(ulong address, int cells, MemoryAccess access, ulong oldValue, ulong value);
