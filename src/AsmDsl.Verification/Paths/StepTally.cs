using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>A number of steps, with limits that hold for every input.</summary>
internal readonly record struct StepTally(Term Count, long Least, long Most)
{
    public static StepTally Of(TermPool terms, long steps) => new(terms.Constant(steps, 32), steps, steps);

    public static StepTally operator +(StepTally a, StepTally b) => new(a.Count + b.Count, a.Least + b.Least, a.Most + b.Most);

    public static StepTally Select(Term condition, StepTally whenSet, StepTally whenClear) => new(
        condition.Select(whenSet.Count, whenClear.Count),
        Math.Min(whenSet.Least, whenClear.Least),
        Math.Max(whenSet.Most, whenClear.Most));
}
