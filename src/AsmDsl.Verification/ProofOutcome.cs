namespace AsmDsl.Verification;

/// <summary>What became of a claim.</summary>
public enum ProofOutcome
{
    /// <summary>It was neither proved nor refuted. <see cref="ProofResult.Reason"/> says why.</summary>
    Unknown = 0,

    /// <summary>It holds for every input.</summary>
    Proved = 1,

    /// <summary>It was false, or threw, when <see cref="ProofResult.Counterexample"/> ran on the simulator.</summary>
    Refuted = 2,
}
