namespace AsmDsl.Debugging;

/// <summary>Stops after an instruction has written, or perhaps read, any of some cells of data.</summary>
internal sealed record MemoryWatchpoint(int Number, ulong Address, int Cells, bool IncludesReads) : StopPoint(Number);
