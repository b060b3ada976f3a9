namespace AsmDsl.Simulation.Compiling;

/// <summary>Tarjan's strongly connected components among some nodes, keeping those that hold a cycle.</summary>
internal sealed class CycleFinder
{
    private const int Unseen = 0;
    private const int Done = int.MaxValue;

    // For a node that is on the stack: its height there, counted from 1.
    private readonly Dictionary<Node, int> heights;
    private readonly List<Node> stack = [];

    public CycleFinder(List<Node> nodes)
    {
        heights = nodes.ToDictionary(node => node, _ => Unseen);

        // Starting from the coldest makes the search enter a nest by its outer loop.
        foreach (var node in nodes.OrderBy(node => node.Site.Hits))
        {
            Search(node);
        }
    }

    /// <summary>The last node of each is the one by which the search came in.</summary>
    public List<List<Node>> Cycles { get; } = [];

    /// <summary>The lowest height on the stack that a node leads back to, or <see cref="Done"/>.</summary>
    private int Search(Node node)
    {
        var known = heights.GetValueOrDefault(node, Done);
        if (known != Unseen)
        {
            return known;
        }

        stack.Add(node);
        var height = stack.Count;
        heights[node] = height;
        var lowest = Done;
        foreach (var edge in node.Edges)
        {
            if (edge.Node is { } next)
            {
                lowest = Math.Min(lowest, Search(next));
            }
        }

        if (lowest < height)
        {
            return lowest;
        }

        var component = PopFrom(height);
        if (lowest == height)
        {
            Cycles.Add(component);
        }

        return Done;
    }

    private List<Node> PopFrom(int height)
    {
        var component = stack[(height - 1)..];
        stack.RemoveRange(height - 1, component.Count);
        foreach (var member in component)
        {
            heights[member] = Done;
        }

        component.Reverse();
        return component;
    }
}
