namespace AsmDsl.Simulation.Compiling;

/// <summary>A way from one instruction to a fixed position.</summary>
internal sealed class Edge(Position to)
{
    public Position To { get; } = to;

    /// <summary>Null if the position is outside the region.</summary>
    public Node? Node { get; set; }

    /// <summary>Whether it closes a cycle, and so checks the budget of steps.</summary>
    public bool IsBackward { get; set; }
}
