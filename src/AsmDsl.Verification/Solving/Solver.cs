using System.Numerics;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Solving;

/// <summary>Asks about formulas. Each question stands alone.</summary>
internal sealed class Solver(SolverProcess process)
{
    private const string BitVectorLogic = "QF_BV";
    private const string AnyLogic = "ALL";

    private static readonly string[] Costly = ["bvmul", "div", "rem"];

    private readonly IntegerLowering lowering = new();
    private readonly ProductLemmas products = new();
    private string? logic;

    public string Name => process.Name;

    public bool CanHold(Term formula) => formula.IsTrue || Find(formula, []) is not null;

    /// <summary>Values of some terms for an input that makes a formula true, or null if there is no such input.</summary>
    public BigInteger[]? Find(Term formula, IReadOnlyList<Term> terms)
    {
        if (formula.IsFalse)
        {
            return null;
        }

        var commands = Pose(formula, terms, needsAllValues: false, out var probes);
        return IsSatisfiable(commands) ? ValuesOf(probes, terms) : null;
    }

    /// <summary>All the values that a term has where a formula is true, or null if there are more than <paramref name="most"/>.</summary>
    public List<BigInteger>? FindAll(Term formula, Term term, int most)
    {
        var values = new List<BigInteger>();
        var commands = Pose(formula, [term], needsAllValues: true, out var probes);
        while (IsSatisfiable(commands))
        {
            if (values.Count == most)
            {
                return null;
            }

            values.Add(ValuesOf(probes, [term])[0]);
            commands = $"(assert (distinct {SmtWriter.Name(probes[0])} {SmtWriter.Name(probes[0].Like(values[^1]))}))";
        }

        values.Sort();
        return values;
    }

    /// <summary>
    /// The commands that pose a question. Each term gets a variable, its probe, since other names last for one assertion.
    /// </summary>
    private string Pose(Term formula, IReadOnlyList<Term> terms, bool needsAllValues, out Term[] probes)
    {
        Term[] given = [formula, .. terms];
        var bitsOnly = formula.Pool.HasIntegers ? lowering.Lower(given) : given;
        var posed = bitsOnly ?? given;
        var assertion = posed[0];
        var probed = posed[1..];
        probes = [.. probed.Select(term => term.Kind == TermKind.Variable ? term : term.Pool.Variable(term.Width))];
        foreach (var (probe, term) in probes.Zip(probed))
        {
            assertion &= probe.Is(term);
        }

        var parts = Term.PartsOf([assertion], term => term.IsConstant).ToList();
        var facts = products.About(parts).Concat(OrderNarrowing.Limits(parts, kept: needsAllValues ? probes : []));
        assertion = facts.Aggregate(assertion, (all, fact) => all & fact);

        var opening = StartAfresh(bitsOnly is null ? AnyLogic : BitVectorLogic);
        return $"{opening}(push 1){SmtWriter.Assert(assertion, probes)}";
    }

    /// <summary>The commands that drop the last question. A solver can change its logic only after a reset.</summary>
    private string StartAfresh(string neededLogic)
    {
        if (neededLogic == logic)
        {
            return "(pop 1)";
        }

        var reset = logic is null ? string.Empty : "(reset)";
        logic = neededLogic;
        return $"{reset}(set-option :produce-models true)(set-logic {neededLogic})";
    }

    /// <summary>Between push and pop, z3 turns products and quotients into circuits without simplifying them, unless told to.</summary>
    private string CheckCommand(string commands)
    {
        var isZ3OnBits = process.IsZ3 && logic == BitVectorLogic;
        return isZ3OnBits && Array.Exists(Costly, operation => commands.Contains(operation, StringComparison.Ordinal))
            ? "(check-sat-using qfbv)"
            : "(check-sat)";
    }

    private bool IsSatisfiable(string commands) => process.Ask(commands + CheckCommand(commands)) switch
    {
        "sat" => true,
        "unsat" => false,
        "unknown" => throw new UndecidedException(
            $"{Name} could not decide the claim; products and quotients of unbounded integers are the usual cause"),
        var other => throw new UndecidedException($"{Name} answered '{other}' where sat or unsat was expected"),
    };

    private BigInteger[] ValuesOf(Term[] probes, IReadOnlyList<Term> terms)
    {
        if (probes.Length == 0)
        {
            return [];
        }

        var names = string.Join(' ', probes.Select(SmtWriter.Name));
        var values = SmtWriter.ReadValues(process.Ask($"(get-value ({names}))"));
        if (values.Length != probes.Length)
        {
            throw new UndecidedException($"{Name} did not give the values that it was asked for");
        }

        // An integer that was lowered to bits comes back without its sign.
        return [.. values.Select((value, i) => new NumberType(probes[i].Width, IsSigned: terms[i].IsUnbounded).Wrap(value))];
    }
}
