namespace AsmDsl.Simulation.Compiling;

/// <summary>The memory that a path has checked already. No page moves or changes its rights while compiled code runs.</summary>
internal sealed class KnownMemory
{
    /// <summary>The pages at fixed addresses that have been found.</summary>
    public HashSet<PageUse> Pages { get; private init; } = [];

    /// <summary>The spans that have been checked, and whose bases have not changed since.</summary>
    public List<AccessSpan> Spans { get; private init; } = [];

    public KnownMemory Fork() => new() { Pages = [.. Pages], Spans = [.. Spans] };
}
