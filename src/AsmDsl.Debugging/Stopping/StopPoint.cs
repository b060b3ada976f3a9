namespace AsmDsl.Debugging;

/// <summary>A breakpoint or a watchpoint. Both kinds are numbered in one series.</summary>
internal abstract record StopPoint(int Number)
{
    public virtual string Name => $"Watchpoint {Number}";
}
