namespace AsmDsl.Diagnostics;

/// <summary>A kind of diagnostic. Its id never changes meaning.</summary>
internal sealed record Rule(string Id, AssemblySeverity Severity, string Title);
