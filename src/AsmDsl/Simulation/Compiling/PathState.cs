using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>What is known at a point of the code being written, on the one path that leads there from the last join.</summary>
internal sealed class PathState(Loop? loop)
{
    public Loop? Loop { get; set; } = loop;

    /// <summary>The registers whose locals hold their values.</summary>
    public HashSet<Register> InLocals { get; private init; } = [.. loop?.Used ?? []];

    /// <summary>The hidden registers whose values are known. Most are a checked run's marks, which are tested and cleared over and over.</summary>
    public Dictionary<Register, ulong> Known { get; private init; } = [];

    /// <summary>The registers that hold small integers.</summary>
    public HashSet<Register> Small { get; private init; } = [];

    /// <summary>The pages at fixed addresses that have been found.</summary>
    public HashSet<PageUse> Pages { get; private init; } = [];

    /// <summary>For each group of flags that has been written on this path: how to compute it.</summary>
    public FlagRecipe?[] Recipes { get; private init; } = new FlagRecipe?[LazyFlags.MostGroups];

    /// <summary>The instructions finished since the budget was last charged.</summary>
    public int Steps { get; set; }

    /// <summary>The instruction before this point, if the path has one.</summary>
    public Instruction? Last { get; set; }

    public PathState Fork() => new(null)
    {
        Loop = Loop,
        InLocals = [.. InLocals],
        Known = new(Known),
        Small = [.. Small],
        Pages = [.. Pages],
        Recipes = [.. Recipes],
        Steps = Steps,
        Last = Last,
    };
}
