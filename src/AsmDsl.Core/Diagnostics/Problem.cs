namespace AsmDsl.Diagnostics;

/// <summary>A mistake that has been found but not yet tied to a place.</summary>
internal sealed record Problem(Rule Rule, string Message);
