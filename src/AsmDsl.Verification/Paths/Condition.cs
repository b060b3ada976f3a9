using System.Numerics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>Which inputs take a path: a chain of facts, each that a term has a value. Paths share the facts from before they parted.</summary>
internal sealed class Condition
{
    private readonly Condition? earlier;
    private readonly Term subject;
    private readonly Term value;
    private readonly int length;

    public Condition(TermPool terms) => subject = value = Formula = terms.True;

    private Condition(Condition earlier, Term subject, Term value) =>
        (this.earlier, this.subject, this.value, length, Formula) = (earlier, subject, value, earlier.length + 1, earlier.Formula & subject.Is(value));

    public Term Formula { get; }

    /// <summary>The inputs of two paths together, and how to tell those of the second from those of the first.</summary>
    public static (Condition Either, Term IsSecond) Join(Condition first, Condition second)
    {
        var (a, b) = (first, second);
        while (a != b)
        {
            (a, b) = a.length >= b.length ? (a.earlier!, b) : (a, b.earlier!);
        }

        var isSecond = second.Since(a);
        return (a.And(first.Since(a) | isSecond), isSecond);
    }

    public Condition And(Term truth) => truth.IsTrue ? this : Where(truth, 1);

    public Condition Where(Term term, BigInteger constant) => new(this, term, term.Like(constant));

    /// <summary>The constant that a term is known to be, or else the term.</summary>
    public Term Resolve(Term term)
    {
        var opposite = term is { Width: 1, IsConstant: false } ? !term : null;
        for (var fact = this; fact is not null && !term.IsConstant; fact = fact.earlier)
        {
            term = fact.subject == term ? fact.value : fact.subject == opposite ? !fact.value : term;
        }

        return term;
    }

    private Term Since(Condition start)
    {
        var facts = new Stack<Term>();
        for (var fact = this; fact != start; fact = fact.earlier!)
        {
            facts.Push(fact.subject.Is(fact.value));
        }

        return facts.Aggregate(Formula.Pool.True, (all, fact) => all & fact);
    }
}
