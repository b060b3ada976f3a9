using System.Numerics;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Solving;

/// <summary>Asks about formulas. Each question stands alone.</summary>
internal sealed class Solver(SolverProcess process)
{
    private static readonly string[] Costly = ["bvmul", "div", "rem"];

    private readonly IntegerLowering lowering = new();
    private string? logic;

    public string Name => process.Name;

    public bool CanHold(Term formula) => formula.IsTrue || Find(formula, []) is not null;

    /// <summary>Values of some terms for an input that makes a formula true, or null if there is no such input.</summary>
    public BigInteger[]? Find(Term formula, IReadOnlyList<Term> terms) =>
        !formula.IsFalse && Check(Open(formula, terms, out var probes)) ? ValuesOf(probes, terms) : null;

    /// <summary>All the values that a term has where a formula is true, or null if there are more than <paramref name="most"/>.</summary>
    public List<BigInteger>? FindAll(Term formula, Term term, int most)
    {
        var values = new List<BigInteger>();
        for (var commands = Open(formula, [term], out var probes); Check(commands);)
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

    /// <summary>The commands that pose a question. Each term gets a variable, its probe, since other names last only for one assertion.</summary>
    private string Open(Term formula, IReadOnlyList<Term> terms, out Term[] probes)
    {
        Term[] given = [formula, .. terms];
        var bitsOnly = formula.Pool.HasIntegers ? lowering.Lower(given) : given;
        var (needed, posed) = bitsOnly is null ? ("ALL", given) : ("QF_BV", bitsOnly);
        probes = [.. posed[1..].Select(term => term.Kind == TermKind.Variable ? term : term.Pool.Variable(term.Width))];
        formula = posed[1..].Zip(probes).Aggregate(posed[0], (all, pair) => all & pair.Second.Is(pair.First));

        var opening = needed == logic ? "(pop 1)" : $"{(logic is null ? string.Empty : "(reset)")}(set-option :produce-models true)(set-logic {needed})";
        logic = needed;
        return $"{opening}(push 1){SmtWriter.Assert(formula, probes)}";
    }

    /// <summary>Between push and pop, z3 turns products and quotients into circuits without simplifying them first, unless it is told to.</summary>
    private string CheckCommand(string commands) =>
        process.IsZ3 && logic == "QF_BV" && Array.Exists(Costly, operation => commands.Contains(operation, StringComparison.Ordinal))
            ? "(check-sat-using qfbv)"
            : "(check-sat)";

    private bool Check(string commands) => process.Ask(commands + CheckCommand(commands)) switch
    {
        "sat" => true,
        "unsat" => false,
        "unknown" => throw new UndecidedException($"{Name} could not decide the claim; products and quotients of unbounded integers are the usual cause"),
        var other => throw new UndecidedException($"{Name} answered '{other}' where sat or unsat was expected"),
    };

    private BigInteger[] ValuesOf(Term[] probes, IReadOnlyList<Term> terms)
    {
        var values = probes.Length == 0 ? [] : SmtWriter.ReadValues(process.Ask($"(get-value ({string.Join(' ', probes.Select(SmtWriter.Name))}))"));
        return values.Length == probes.Length
            ? [.. values.Select((value, i) => new NumberType(probes[i].Width, IsSigned: terms[i].IsUnbounded).Wrap(value))]
            : throw new UndecidedException($"{Name} did not give the values that it was asked for");
    }
}
