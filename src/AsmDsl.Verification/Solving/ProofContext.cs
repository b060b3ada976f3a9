using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Solving;

/// <summary>What the parts of one pass over a claim share. A claim is proved only if no input violates an obligation.</summary>
internal sealed class ProofContext
{
    private readonly List<ProofObligation> obligations = [];

    public ProofContext(Solver solver, ProofOptions options, CancellationToken deadline)
    {
        Solver = solver;
        Options = options;
        Deadline = deadline;
        Assumption = Terms.True;
    }

    public TermPool Terms { get; } = new();

    public Solver Solver { get; }

    public ProofOptions Options { get; }

    public CancellationToken Deadline { get; }

    /// <summary>What is known of the inputs so far: their ranges, and then the precondition.</summary>
    public Term Assumption { get; private set; }

    public IReadOnlyList<ProofObligation> Obligations => obligations;

    /// <summary>The variables that stand for unset registers and cells, each with what it means for it to have a value.</summary>
    public Dictionary<Term, Func<ulong, UnsetValue>> Unset { get; } = [];

    public void Assume(Term fact) => Assumption &= fact;

    /// <summary>Whether some input meets both the assumption and a condition. This asks the solver.</summary>
    public bool IsFeasible(Term condition) => Solver.CanHold(Assumption & condition);

    /// <summary>Adds the obligation that no input meets a condition. Those with the same reason are kept as one.</summary>
    public void RequireNever(Term condition, string reason, bool isBound = false)
    {
        if (condition.IsFalse)
        {
            return;
        }

        var violation = Assumption & condition;
        var index = obligations.FindIndex(obligation => obligation.Reason == reason);
        if (index < 0)
        {
            obligations.Add(new ProofObligation(violation, reason, isBound));
        }
        else
        {
            obligations[index] = obligations[index] with { Violation = obligations[index].Violation | violation };
        }
    }
}
