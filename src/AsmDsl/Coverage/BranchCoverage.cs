namespace AsmDsl;

/// <summary>How often a conditional branch went each way.</summary>
/// <param name="Taken">The times that it jumped.</param>
/// <param name="NotTaken">The times that it did not.</param>
public readonly record struct BranchCoverage(long Taken, long NotTaken);
