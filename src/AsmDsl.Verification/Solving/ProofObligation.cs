using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Solving;

/// <summary>
/// Something that a proof must show besides the claim: that no input meets a condition. For an input that does, the terms do not say
/// what the claim gives, because it throws or goes where it was not followed.
/// </summary>
/// <param name="Violation">The condition that no input may meet.</param>
/// <param name="Reason">What to say if one does, and the simulator finds nothing wrong with it.</param>
/// <param name="IsBound">Whether such an input only runs for longer than was followed.</param>
internal sealed record ProofObligation(Term Violation, string Reason, bool IsBound);
