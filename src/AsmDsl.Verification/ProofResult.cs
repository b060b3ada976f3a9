using System.Collections.ObjectModel;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification;

/// <summary>The answer to a claim, and the evidence.</summary>
public sealed class ProofResult
{
    private ProofResult(ProofOutcome outcome, string reason)
    {
        Outcome = outcome;
        Reason = reason;
    }

    /// <summary>Whether the claim holds.</summary>
    public ProofOutcome Outcome { get; }

    /// <summary>The grounds for the outcome, in words.</summary>
    public string Reason { get; }

    /// <summary>
    /// The method that was used. It is <see cref="ProofMethod.Automatic"/> only if the claim was refused before one was chosen.
    /// </summary>
    public ProofMethod Method { get; private set; }

    /// <summary>
    /// An input that refutes the claim, by parameter name, each value boxed as its parameter's type. Empty unless the claim is refuted.
    /// </summary>
    public IReadOnlyDictionary<string, object> Counterexample { get; private init; } = ReadOnlyDictionary<string, object>.Empty;

    /// <summary>
    /// What the counterexample throws, such as a <see cref="MachineFaultException"/>. Null if it only makes the claim false.
    /// </summary>
    public Exception? Failure { get; private init; }

    /// <summary>
    /// The best case of a proved claim, over all its machines together. Null otherwise, or if the solver could not find it in time.
    /// </summary>
    public StepCount? FewestSteps { get; private init; }

    /// <summary>
    /// The worst case of a proved claim, over all its machines together. Null otherwise, or if the solver could not find it in time.
    /// </summary>
    public StepCount? MostSteps { get; private init; }

    /// <summary>Fails a test, in any framework, unless the claim is proved. Returns this result.</summary>
    /// <exception cref="ProofException">The claim is refuted or unknown.</exception>
    public ProofResult ThrowIfNotProved() => Outcome == ProofOutcome.Proved ? this : throw new ProofException(this);

    /// <summary>The outcome, its reason and any step counts.</summary>
    public override string ToString() =>
        MostSteps is null ? $"{Outcome}: {Reason}" : $"{Outcome}: {Reason}\nFewest: {FewestSteps}\nMost: {MostSteps}";

    internal static ProofResult Proved(string reason, StepCount? fewest, StepCount? most) =>
        new(ProofOutcome.Proved, reason) { FewestSteps = fewest, MostSteps = most };

    internal static ProofResult Refuted(IReadOnlyDictionary<string, object> input, Exception? failure, string detail) =>
        new(ProofOutcome.Refuted, $"for {Wording.Of(input)}, {detail}") { Counterexample = input, Failure = failure };

    internal static ProofResult Unknown(string reason) => new(ProofOutcome.Unknown, reason);

    internal ProofResult By(ProofMethod method)
    {
        Method = method;
        return this;
    }
}
