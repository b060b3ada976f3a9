using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>What is known at a point of the code being written, on the one path that leads there from the last join.</summary>
/// <remarks>
/// <see cref="StateEmitter"/> says what each fact allows. A branch forks the state, and a join starts a new one, so none is ever merged.
/// </remarks>
internal sealed class PathState(Loop? loop)
{
    /// <summary>The loop whose written registers are up to date only in their locals.</summary>
    public Loop? Loop { get; set; } = loop;

    /// <summary>The registers whose locals hold their values.</summary>
    public HashSet<Register> InLocals { get; private init; } = [.. loop?.Used ?? []];

    /// <summary>The registers, other than the loop's, whose slots are out of date because they are about to be written again.</summary>
    public HashSet<Register> Unstored { get; private init; } = [];

    /// <summary>The hidden registers whose values are known. A checked run tests and clears the same ones over and over.</summary>
    public Dictionary<Register, ulong> Known { get; private init; } = [];

    /// <summary>The registers that hold small integers.</summary>
    public HashSet<Register> Small { get; private init; } = [];

    public KnownMemory Memory { get; private init; } = new();

    /// <summary>For each group of flags that has been written on this path: how to compute it.</summary>
    public DeferredFlags?[] Deferred { get; private init; } = new DeferredFlags?[LazyFlags.MostGroups];

    /// <summary>The instructions finished since the budget was last charged.</summary>
    public int Steps { get; set; }

    /// <summary>The steps that the budget has been found to hold, since it was last charged.</summary>
    public int AssuredSteps { get; set; }

    /// <summary>The instruction before this point, if the path has one.</summary>
    public Instruction? Last { get; set; }

    /// <summary>Forgets what is known of registers outside a loop, as code that may or may not run is about to change them.</summary>
    public void ForgetRegisters()
    {
        InLocals.Clear();
        Known.Clear();
        Small.Clear();
        Memory.Spans.Clear();
    }

    /// <summary>Lets go of the locals that are only caches, which would otherwise crowd out the loop's own.</summary>
    public void DropCaches() => InLocals.RemoveWhere(register => !Unstored.Contains(register) && Loop?.Used.Contains(register) != true);

    public PathState Fork() => new(loop: null)
    {
        Loop = Loop,
        InLocals = [.. InLocals],
        Unstored = [.. Unstored],
        Known = new(Known),
        Small = [.. Small],
        Memory = Memory.Fork(),
        Deferred = [.. Deferred],
        Steps = Steps,
        AssuredSteps = AssuredSteps,
        Last = Last,
    };
}
