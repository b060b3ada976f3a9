namespace AsmDsl.Simulation.Compiling;

/// <summary>Where control goes, as far as is known when compiling.</summary>
/// <param name="Address">The fixed address; or if it is computed, the address of the jump that computes it.</param>
/// <param name="IsComputed">Whether the address is known only at run time.</param>
internal readonly record struct Destination(ulong Address, bool IsComputed = false);
