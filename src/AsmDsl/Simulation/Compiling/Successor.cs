namespace AsmDsl.Simulation.Compiling;

/// <summary>One way in which an instruction can end.</summary>
/// <param name="Guard">The operation that must be set for it, or none.</param>
/// <param name="Jump">The jump that is taken, if one is.</param>
/// <param name="To">The position that follows.</param>
internal sealed record Successor(short Guard, TakenJump? Jump, Position To)
{
    /// <summary>The one edge of a fixed position; for a computed one, an edge for each address that it has been seen to have.</summary>
    public List<Edge> Edges { get; } = [];
}
