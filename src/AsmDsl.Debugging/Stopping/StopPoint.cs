namespace AsmDsl.Debugging;

/// <summary>A breakpoint or a watchpoint. Both kinds are numbered in one series.</summary>
internal abstract record StopPoint(int Number)
{
    /// <summary>An expression that must not be zero for the point to count as hit, or null.</summary>
    public string? Condition { get; init; }

    public virtual string Name => $"Watchpoint {Number}";
}
