namespace AsmDsl.Simulation.Compiling;

/// <summary>The machine code of a region, for one way of finding memory.</summary>
/// <param name="Code">The code.</param>
/// <param name="Exits">Its exits, by number.</param>
/// <param name="Deferred">The computations of flags that an exit may leave to the interpreter.</param>
/// <param name="FlagGroups">The number of groups of lazy flags.</param>
internal sealed record RegionMethod(RegionCode Code, RegionExit[] Exits, DeferredFlags[] Deferred, int FlagGroups);
