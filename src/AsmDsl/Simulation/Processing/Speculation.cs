using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>Lets instrumented IR tell the compiler which of its guards are hardly ever set.</summary>
internal static class Speculation
{
    /// <summary>
    /// Does nothing. Unless an instruction makes this call often, its compiled code takes a side exit if the call's guard is set,
    /// and so may take the guard to be clear from there on.
    /// </summary>
    public static readonly Service Rare = new("rare", _ => { });
}
