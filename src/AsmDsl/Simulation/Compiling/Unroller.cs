namespace AsmDsl.Simulation.Compiling;

/// <summary>Decides where a short innermost loop goes on with a copy of a join, and not with a jump to it.</summary>
/// <remarks>
/// A jump to a join must charge the steps and save the flags, which can cost as much as the body of a short loop. A copy just continues
/// the path. It takes along all that is inline after the join, so each way out of the cycle is made a join too.
/// </remarks>
internal sealed class Unroller
{
    /// <summary>The instructions that may be copied after one join.</summary>
    public const int MostAfterJoin = 24;

    private const int MostInRegion = 160;

    // Further copies of a very short loop gain little, and make the region slower to compile.
    private const int LeastCost = 6;

    private int leftAfterJoin;
    private int leftInRegion = MostInRegion;

    public Unroller(List<Node> nodes)
    {
        foreach (var node in nodes)
        {
            foreach (var edge in node.Edges)
            {
                if (node.InnermostCycle is { } cycle && edge.Node is { } next && next.InnermostCycle != cycle)
                {
                    next.FollowsCycle = true;
                }
            }
        }
    }

    public void StartAtJoin() => leftAfterJoin = MostAfterJoin;

    /// <summary>Whether the way from a node to a join is to be a copy. If so, the copy is counted.</summary>
    public bool TryCopy(Node from, Node join)
    {
        if (from.InnermostCycle is null || from.InnermostCycle != join.InnermostCycle)
        {
            return false;
        }

        var size = Math.Max(LeastCost, SizeFrom(join));
        if (size > Math.Min(leftAfterJoin, leftInRegion))
        {
            return false;
        }

        leftAfterJoin -= size;
        leftInRegion -= size;
        return true;
    }

    private static int SizeFrom(Node node) => 1 + node.Edges.Sum(edge => edge.Node is { IsInline: true } next ? SizeFrom(next) : 0);
}
