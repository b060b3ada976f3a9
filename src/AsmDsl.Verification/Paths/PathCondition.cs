using System.Numerics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>
/// Which inputs take a path: a chain of facts, each that a term has a value. Paths share the facts from before they fork.
/// </summary>
internal sealed class PathCondition
{
    private readonly PathCondition? earlier;
    private readonly Term subject;
    private readonly Term value;
    private readonly int length;

    public PathCondition(TermPool terms)
    {
        subject = terms.True;
        value = terms.True;
        Formula = terms.True;
    }

    private PathCondition(PathCondition earlier, Term subject, Term value)
    {
        this.earlier = earlier;
        this.subject = subject;
        this.value = value;
        length = earlier.length + 1;
        Formula = earlier.Formula & subject.Is(value);
    }

    public Term Formula { get; }

    /// <summary>The inputs of two paths together, and how to tell those of the second from those of the first.</summary>
    public static (PathCondition Either, Term IsSecond) Join(PathCondition first, PathCondition second)
    {
        var shared = CommonAncestor(first, second);
        var isSecond = second.Since(shared);
        return (shared.And(first.Since(shared) | isSecond), isSecond);
    }

    public PathCondition And(Term truth) => truth.IsTrue ? this : Where(truth, 1);

    public PathCondition Where(Term term, BigInteger constant) => new(this, term, term.Like(constant));

    /// <summary>The constant that a term is known to be, or else the term.</summary>
    public Term Resolve(Term term)
    {
        var opposite = term is { Width: 1, IsConstant: false } ? !term : null;
        for (var fact = this; fact is not null && !term.IsConstant; fact = fact.earlier)
        {
            if (fact.subject == term)
            {
                term = fact.value;
            }
            else if (fact.subject == opposite)
            {
                term = !fact.value;
            }
        }

        return term;
    }

    private static PathCondition CommonAncestor(PathCondition a, PathCondition b)
    {
        while (a != b)
        {
            if (a.length >= b.length)
            {
                a = a.earlier!;
            }
            else
            {
                b = b.earlier!;
            }
        }

        return a;
    }

    private Term Since(PathCondition start)
    {
        var facts = new Stack<Term>();
        for (var fact = this; fact != start; fact = fact.earlier!)
        {
            facts.Push(fact.subject.Is(fact.value));
        }

        return facts.Aggregate(Formula.Pool.True, (all, fact) => all & fact);
    }
}
