using System.Numerics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Solving;

/// <summary>Confines variables that a formula only moves and compares with each other, as in a sort, to a few bits.</summary>
/// <remarks>
/// For such variables only their order matters, and k of them can be put in any order with values below k. So the formula can be made
/// true with the limits if it can be without. A solver takes far longer to find for itself that comparing 32 bits is transitive.
/// </remarks>
internal static class OrderNarrowing
{
    /// <param name="parts">All the terms of a formula but its constants, operands first.</param>
    /// <param name="kept">Variables whose own values matter.</param>
    public static IEnumerable<Term> Limits(List<Term> parts, Term[] kept)
    {
        // A group is some variables and the choices among them. It is spoilt by any other use, and by both kinds of comparison.
        var leaders = new Dictionary<Term, Term>();
        var spoilt = new List<Term>(kept);
        var comparisons = new List<Term>();
        foreach (var term in parts)
        {
            Term?[] operands = term.Kind == TermKind.Select ? [term.B, term.C] : [term.A, term.B];
            var isChoiceOrTest = term.Kind is TermKind.Select or TermKind.Equal or TermKind.LessSigned or TermKind.LessUnsigned;
            if (term is { Kind: TermKind.Variable, IsUnbounded: false, Width: > 1 })
            {
                leaders[term] = term;
            }
            else if (isChoiceOrTest && leaders.ContainsKey(operands[0]!) && leaders.ContainsKey(operands[1]!))
            {
                leaders[LeaderOf(operands[0]!)] = LeaderOf(operands[1]!);
                if (term.Kind == TermKind.Select)
                {
                    leaders[term] = LeaderOf(operands[1]!);
                }
                else if (term.Kind != TermKind.Equal)
                {
                    comparisons.Add(term);
                }
            }
            else
            {
                spoilt.AddRange(operands.OfType<Term>());
            }
        }

        var mixed = comparisons.GroupBy(test => LeaderOf(test.A!)).Where(tests => tests.DistinctBy(test => test.Kind).Count() > 1);
        var excluded = spoilt.Where(leaders.ContainsKey).Select(LeaderOf).Concat(mixed.Select(tests => tests.Key)).ToHashSet();
        var groups = parts.Where(term => term.Kind == TermKind.Variable && leaders.ContainsKey(term)).GroupBy(LeaderOf);
        foreach (var group in groups.Where(group => !excluded.Contains(group.Key)))
        {
            var bits = 1 + BitOperations.Log2((uint)group.Count() - 1);
            foreach (var variable in group.Where(variable => bits < variable.Width))
            {
                yield return variable.Slice(bits, variable.Width - bits).IsZero;
            }
        }

        Term LeaderOf(Term term)
        {
            while (leaders[term] != term)
            {
                term = leaders[term];
            }

            return term;
        }
    }
}
