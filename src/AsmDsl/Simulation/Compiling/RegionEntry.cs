namespace AsmDsl.Simulation.Compiling;

/// <summary>A way into a region.</summary>
/// <param name="Region">The region.</param>
/// <param name="Number">The entry's number in it.</param>
/// <param name="Reach">The budget of steps that it needs, to get to its first check.</param>
internal sealed record RegionEntry(CompiledRegion Region, int Number, int Reach);
