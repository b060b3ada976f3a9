namespace AsmDsl;

/// <summary>What became of one line of source.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Line">Its number, counted from 1.</param>
/// <param name="Routine">The label of the routine that it is in; empty if there is none.</param>
/// <param name="Hits">How often it ran.</param>
/// <param name="Steps">The steps that its instructions took together.</param>
/// <param name="Branches">Its conditional branches.</param>
public sealed record LineCoverage(string Path, int Line, string Routine, long Hits, long Steps, IReadOnlyList<BranchCoverage> Branches);
