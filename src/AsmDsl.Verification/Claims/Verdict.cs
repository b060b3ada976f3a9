namespace AsmDsl.Verification.Claims;

/// <summary>How a claim fared on one input.</summary>
internal enum Verdict
{
    /// <summary>The precondition is false.</summary>
    Excluded,
    Holds,
    Fails,

    /// <summary>A machine ran out of steps, memory or room for output, which says nothing about the claim.</summary>
    OverLimit,
}
