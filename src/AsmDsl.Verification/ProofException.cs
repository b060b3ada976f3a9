namespace AsmDsl.Verification;

/// <summary>A claim that had to be proved was not.</summary>
public sealed class ProofException : Exception
{
    internal ProofException(ProofResult result)
        : base(result.ToString(), result.Failure) => Result = result;

    /// <summary>The outcome, with its counterexample or reason.</summary>
    public ProofResult Result { get; }
}
