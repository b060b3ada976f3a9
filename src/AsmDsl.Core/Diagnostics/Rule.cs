namespace AsmDsl.Diagnostics;

/// <summary>A kind of diagnostic. Its id never changes meaning.</summary>
internal sealed record Rule(string Id, AssemblySeverity Severity, string Title);

/// <summary>A mistake that has been found but not yet tied to a place.</summary>
internal sealed record Problem(Rule Rule, string Message);
