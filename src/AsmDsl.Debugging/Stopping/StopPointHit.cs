namespace AsmDsl.Debugging;

/// <summary>A breakpoint or watchpoint that was met.</summary>
/// <param name="Point">Which one.</param>
/// <param name="Step">The number of steps before the instruction that met it.</param>
/// <param name="Access">For a watchpoint, which instruction did what, in words.</param>
internal sealed record StopPointHit(StopPoint Point, long Step, string? Access = null)
{
    public string Message => Access is null ? $"{Point.Name}." : $"{Point.Name}: {Access}.";
}
