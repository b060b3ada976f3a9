namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// Decides when an image's code is compiled. It waits until interpreting has cost about as much as compiling would, so a short test never
/// meets the compiler, and each compilation raises the price of the next, so no program can make it compile over and over.
/// </summary>
internal sealed class RegionCompiler(SharedProgram program)
{
    /// <summary>The visits that make a place worth starting a region from.</summary>
    public const int HotVisits = 32;

    private const int FirstPrice = 100_000, BasePrice = 10_000, PricePerInstruction = 100;

    // Beyond these sizes the runtime's own compiler stops optimising.
    private const int MostOps = 3000, MostNodes = 400, MostBytesOfIL = 36_000;

    private readonly Lock gate = new();
    private long heat;
    private long price = FirstPrice;
    private bool expectsWrites;

    public int Compilations { get; private set; }

    public bool IsDue => heat >= price;

    /// <summary>Notes steps that were interpreted. Threads may lose each other's additions, which only delays a compilation.</summary>
    public void Warm(int steps) => heat += steps;

    /// <summary>Compiles the code that has run around some hot places, unless another thread is at it.</summary>
    public void CompileHot(AddressSpace code, params ulong[] roots)
    {
        if (gate.TryEnter())
        {
            try
            {
                var size = IsDue ? Compile(code, address => program.FindSite(address) is { Hits: > 0 } site ? site : null, roots, MostNodes) : 0;
                (heat, price) = (0, (BasePrice + (size * PricePerInstruction)) * (8L + Compilations) / 8);
            }
            finally
            {
                gate.Exit();
            }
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

    /// <summary>Drops a region that no longer matches a machine's memory, and notes what has changed, so that the next need not be dropped.</summary>
    public void Discard(CompiledRegion region, AddressSpace code)
    {
        expectsWrites = true;
        region.Sources.ForEach(source => source.Site.NoteFirstChange(source.Instruction, code));
        Retire(region);
    }

    /// <summary>Closes a region's entries, and lets its code be compiled afresh. Machines that are inside it finish undisturbed.</summary>
    public void Retire(CompiledRegion region)
    {
        lock (gate)
        {
            foreach (var (site, _) in region.Sources)
            {
                (site.Entry, site.IsCovered) = (site.Entry?.Region == region ? null : site.Entry, false);
            }
        }
    }

    private int Compile(AddressSpace code, Func<ulong, Site?> siteAt, ulong[] roots, int mostNodes)
    {
        siteAt(roots[0])?.IsCovered = true;
        for (var capacity = MostOps; ; capacity /= 2)
        {
            var graph = new RegionGraph(program, code, siteAt, roots, capacity, mostNodes);
            if (graph.IsTruncated)
            {
                // Code that is too long for one region ends where another starts, so that the pieces of a long loop join up.
                graph = new RegionGraph(program, code, Unclaimed, roots, capacity, mostNodes) { IsTruncated = true };
            }

            if (graph.Nodes.Count == 0)
            {
                return 0;
            }

            var emitter = new RegionEmitter(graph, program, new CodeFootprint(graph.Nodes, code, expectsWrites));
            emitter.Write();
            if (emitter.Size <= MostBytesOfIL || graph.Nodes.Count == 1)
            {
                Publish(emitter.Finish(), emitter.Entries);
                return graph.Nodes.Count;
            }
        }

        Site? Unclaimed(ulong address) => siteAt(address) is { } site && (site.Entry is null || roots.Contains(address)) ? site : null;
    }

    private void Publish(CompiledRegion region, List<Node> entries)
    {
        Compilations++;
        region.Sources.ForEach(source => source.Site.IsCovered = true);
        for (var i = 0; i < entries.Count; i++)
        {
            // A region that was cut short may hold only part of a loop that an older one has whole.
            var site = entries[i].Site;
            if (site.Entry is null || !region.IsTruncated || site.Address == region.Root)
            {
                site.Entry = new RegionEntry(region, i, entries[i].Reach);
            }
        }
    }
}
