using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>A term has to be a plain number before work can go on. The work is then done again for each value that it can have.</summary>
internal sealed class ValueNeededException(Term term, string use) : Exception(use)
{
    public Term Term { get; } = term;
}
