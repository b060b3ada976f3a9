using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Solving;

/// <summary>Inputs for which the terms do not say what the claim gives: it throws, or it goes where it was not followed.</summary>
/// <param name="When">Which inputs.</param>
/// <param name="Reason">What to say if one exists and the simulator finds nothing wrong with it.</param>
/// <param name="IsBound">Whether they only run for longer than was followed.</param>
internal sealed record Doubt(Term When, string Reason, bool IsBound);

/// <summary>What the parts of one pass over a claim share. A claim is proved only if no input is in doubt.</summary>
internal sealed class Inquiry
{
    private readonly List<Doubt> doubts = [];

    public Inquiry(Solver solver, ProofOptions options, CancellationToken deadline)
    {
        (Solver, Options, Deadline) = (solver, options, deadline);
        Assumption = Terms.True;
    }

    public TermPool Terms { get; } = new();

    public Solver Solver { get; }

    public ProofOptions Options { get; }

    public CancellationToken Deadline { get; }

    /// <summary>What is known of the inputs so far: their ranges, and then the precondition.</summary>
    public Term Assumption { get; private set; }

    public IReadOnlyList<Doubt> Doubts => doubts;

    public void Assume(Term fact) => Assumption &= fact;

    public void Doubt(Term when, string reason, bool isBound = false)
    {
        if (when.IsFalse)
        {
            return;
        }

        var index = doubts.FindIndex(doubt => doubt.Reason == reason);
        if (index < 0)
        {
            doubts.Add(new Doubt(Assumption & when, reason, isBound));
        }
        else
        {
            doubts[index] = doubts[index] with { When = doubts[index].When | (Assumption & when) };
        }
    }
}
