namespace AsmDsl.Simulation.Compiling;

/// <summary>Decides when an image's code is compiled, and publishes the result to its sites.</summary>
/// <remarks>
/// <para>
/// Compiling waits until the interpreted work reaches a threshold, which is about what compiling would cost, so a short test never meets
/// the compiler. The threshold rises with the number of compilations, so no program can make it compile over and over.
/// </para>
/// <para>
/// One thread compiles at a time, and the others go on interpreting. The work is counted without a lock: a lost addition only delays a
/// compilation. A region never changes once it is published, so a machine that is inside one can always finish.
/// </para>
/// </remarks>
internal sealed class RegionCompiler(SharedProgram program)
{
    /// <summary>The visits that make a place worth starting a region from.</summary>
    public const int HotVisits = 32;

    // In interpreted steps. The first compilation also pays for loading the compiler.
    private const int FirstThreshold = 100_000;
    private const int BaseThreshold = 10_000;
    private const int ThresholdPerInstruction = 100;
    private const long CompilationsToDoubleThreshold = 8;

    // Beyond these sizes the JIT stops optimising.
    private const int MostOps = 3000;
    private const int MostNodes = 400;
    private const int MostBytesOfIL = 36_000;

    private readonly Lock gate = new();
    private long interpretedWork;
    private long threshold = FirstThreshold;

    // Whether some machine has written to a page of compiled code, so that later regions must compare bytes, not pages.
    private bool expectsWrites;

    public int Compilations { get; private set; }

    public bool IsDue => interpretedWork >= threshold;

    public void AddInterpretedWork(int steps) => interpretedWork += steps;

    /// <summary>Compiles the code that has run around some hot places, unless another thread is at it.</summary>
    public void CompileHot(AddressSpace code, params ulong[] roots)
    {
        if (!gate.TryEnter())
        {
            return;
        }

        try
        {
            var instructions = IsDue ? Compile(code, SiteThatHasRun, roots, MostNodes) : 0;
            var cost = BaseThreshold + (instructions * ThresholdPerInstruction);
            threshold = cost + (cost * (long)Compilations / CompilationsToDoubleThreshold);
            interpretedWork = 0;
        }
        finally
        {
            gate.Exit();
        }
    }

    /// <summary>Compiles from an address whether or not the code has ever run.</summary>
    public void CompileNow(AddressSpace code, ulong root, int mostNodes)
    {
        lock (gate)
        {
            Compile(code, address => program.TryOpenSite(code, address), [root], mostNodes);
        }
    }

    /// <summary>
    /// Drops a region that no longer matches a machine's memory, and notes what has changed, so the next can allow for it.
    /// </summary>
    public void Discard(CompiledRegion region, AddressSpace code)
    {
        expectsWrites = true;
        foreach (var (site, instruction) in region.Sources)
        {
            site.NoteFirstChange(instruction, code);
        }

        Retire(region);
    }

    /// <summary>Closes a region's entries, and lets its code be compiled afresh. Machines that are inside it finish undisturbed.</summary>
    public void Retire(CompiledRegion region)
    {
        lock (gate)
        {
            foreach (var (site, _) in region.Sources)
            {
                site.IsCovered = false;
                if (site.Entry?.Region == region)
                {
                    site.Entry = null;
                }
            }
        }
    }

    private Site? SiteThatHasRun(ulong address) => program.FindSite(address) is { Hits: > 0 } site ? site : null;

    /// <summary>Compiles one region, smaller each time until its IL fits, and returns the number of instructions in it.</summary>
    private int Compile(AddressSpace code, Func<ulong, Site?> siteAt, ulong[] roots, int mostNodes)
    {
        // Even if nothing comes of it, this root is not tried again.
        siteAt(roots[0])?.IsCovered = true;
        for (var mostOps = MostOps; ; mostOps /= 2)
        {
            var graph = new RegionGraph(program, code, siteAt, roots, mostOps, mostNodes);
            if (graph.IsTruncated)
            {
                // Code that is too long for one region ends where another starts, so that the pieces of a long loop join up.
                graph = new RegionGraph(program, code, UnclaimedSiteAt, roots, mostOps, mostNodes) { IsTruncated = true };
            }

            if (graph.Nodes.Count == 0)
            {
                return 0;
            }

            var region = new CompiledRegion(program, graph, new CodeFootprint(graph.Nodes, code, expectsWrites));
            if (region.Write(code.IsFlat, graph.Nodes.Count == 1 ? int.MaxValue : MostBytesOfIL) is not null)
            {
                Publish(region, graph.Nodes.FindAll(node => node.IsEntry));
                return graph.Nodes.Count;
            }
        }

        Site? UnclaimedSiteAt(ulong address)
        {
            var site = siteAt(address);
            return site?.Entry is null || roots.Contains(address) ? site : null;
        }
    }

    private void Publish(CompiledRegion region, List<Node> entries)
    {
        Compilations++;
        foreach (var (site, _) in region.Sources)
        {
            site.IsCovered = true;
        }

        for (var i = 0; i < entries.Count; i++)
        {
            // A region that was cut short may hold only part of a loop that an older one has whole.
            var site = entries[i].Site;
            var replacesOlder = !region.IsTruncated || site.Address == region.Root;
            if (site.Entry is null || replacesOlder)
            {
                site.Entry = new RegionEntry(region, i, entries[i].Reach);
            }
        }
    }
}
