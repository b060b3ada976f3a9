namespace AsmDsl.Verification;

/// <summary>A claim that had to be proved was not.</summary>
public sealed class ProofException : Exception
{
    internal ProofException(ProofResult result)
        : base(result.ToString(), result.Failure) => Result = result;

    /// <summary>The outcome, with its counterexample or reason.</summary>
    public ProofResult Result { get; }
}

/// <summary>Something stands in the way of deciding a claim, or of following one path. The message is the reason that users see.</summary>
internal sealed class UndecidedException(string reason) : Exception(reason);
