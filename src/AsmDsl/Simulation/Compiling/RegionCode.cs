namespace AsmDsl.Simulation.Compiling;

/// <summary>Runs compiled code from one of its entries, and returns the number of the exit that it took.</summary>
internal delegate int RegionCode(Processor processor, ref ulong slots, int entry);
