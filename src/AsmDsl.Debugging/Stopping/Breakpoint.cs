namespace AsmDsl.Debugging;

/// <summary>Stops before an instruction. A line has several addresses if a macro has put it in several places.</summary>
internal sealed record Breakpoint(int Number, IReadOnlyList<ulong> Addresses) : StopPoint(Number)
{
    public override string Name => $"Breakpoint {Number}";
}
