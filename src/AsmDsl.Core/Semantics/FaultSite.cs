namespace AsmDsl.Semantics;

/// <summary>A way in which an instruction can fail.</summary>
/// <param name="Kind">The kind that users see.</param>
/// <param name="Describe">Says what happened, given the value to blame.</param>
/// <param name="Code">The machine's own trap number, for an environment that vectors it.</param>
internal sealed record FaultSite(FaultKind Kind, Func<ulong, string> Describe, int Code = 0);
