namespace AsmDsl.Execution;

/// <summary>How one signature is passed. A value's places come most significant first; a narrower value is extended to fill them.</summary>
/// <param name="Arguments">The places of each argument.</param>
/// <param name="Result">The places of the result; none for no result.</param>
/// <param name="StackAdjustment">What the caller adds to the stack pointer before entry, to make room for arguments and return
/// address.</param>
internal sealed record CallPlan(IReadOnlyList<Place[]> Arguments, Place[] Result, int StackAdjustment = 0);
