using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>The instructions to compile together: those that have run and that a hot place leads to, the busiest first.</summary>
internal sealed class RegionGraph
{
    // Keeps the map of a region's cells small.
    private const ulong WidestSpan = 1 << 19;

    // Charged for an instruction that is passed over, so that the search ends even in memory that is full of them.
    private const int InterpretedCost = 40;

    private readonly SharedProgram program;
    private readonly Func<ulong, Site?> siteAt;
    private readonly AddressSpace code;

    // Each position that has been offered. Its node is null while it waits, and stays so if it is left to the interpreter.
    private readonly Dictionary<Position, Node?> visited = [];
    private readonly List<Waiting> frontier = [];
    private readonly List<Position> entries = [];

    /// <summary>Gathers a region.</summary>
    /// <param name="program">The program.</param>
    /// <param name="code">The memory of the machine that has found the code hot.</param>
    /// <param name="siteAt">Gives the site at an address, or null if that is not worth compiling.</param>
    /// <param name="roots">The places to start from, the most important first.</param>
    /// <param name="mostOps">The most operations of IR to take.</param>
    /// <param name="mostNodes">The most instructions to take.</param>
    public RegionGraph(SharedProgram program, AddressSpace code, Func<ulong, Site?> siteAt, ulong[] roots, int mostOps, int mostNodes)
    {
        this.program = program;
        this.code = code;
        this.siteAt = siteAt;
        Root = roots[0];
        Array.ForEach(roots, Seed);
        while (frontier.Count > 0 && mostOps > 0 && Nodes.Count < mostNodes)
        {
            var busiest = Nodes.Count == 0 ? frontier[0] : frontier.MaxBy(waiting => waiting.Site.Hits)!;
            frontier.Remove(busiest);
            mostOps -= Visit(busiest.Position, busiest.Site)?.Ops.Length ?? InterpretedCost;
        }

        IsTruncated = frontier.Count > 0;
        Connect();
    }

    public ulong Root { get; }

    public List<Node> Nodes { get; } = [];

    /// <summary>Whether code that belongs with it had to be left out.</summary>
    public bool IsTruncated { get; init; }

    /// <summary>Whether a position was looked at and left to the interpreter.</summary>
    public bool IsInterpreted(Position position) =>
        visited.TryGetValue(position, out var node) && node is null && !frontier.Exists(waiting => waiting.Position == position);

    /// <summary>Offers an address, which is to be an entry if it is compiled.</summary>
    private void Seed(ulong address)
    {
        var position = Position.At(address);
        entries.Add(position);
        Offer(position);
    }

    /// <summary>Adds a position to the frontier, if it is new and worth compiling.</summary>
    private void Offer(Position position)
    {
        var address = position.Next.Address;
        var isNearRoot = address - Root + WidestSpan < 2 * WidestSpan;
        var isCandidate = isNearRoot && address != program.ReturnAddress && !visited.ContainsKey(position);
        if (isCandidate && siteAt(address) is { } site)
        {
            visited[position] = null;
            frontier.Add(new Waiting(position, site));
        }
    }

    /// <summary>Makes the node for a position and offers what follows it. Null if the instruction is left to the interpreter.</summary>
    private Node? Visit(Position position, Site site)
    {
        var instruction = site.Instruction;
        site.NoteFirstChange(instruction, code);
        var (ops, freeBits) = site.ChangedBits == 0 ? (instruction.Ops, 0) : program.LiftVariable(instruction, site.ChangedBits);
        var wrapsAroundMemory = instruction.NextAddress <= site.Address;
        var isInterpreted = wrapsAroundMemory || instruction.IsObserved;
        var node = ops is null || isInterpreted ? null : Node.TryCreate(position, site, instruction, ops, program);
        var mayBecomeAnother = (site.ChangedBits & ~freeBits) != 0;
        if (node is null || mayBecomeAnother)
        {
            SeedAfter(position, site, instruction);
        }

        if (node is not null)
        {
            visited[position] = node;
            Nodes.Add(node);
            Expand(node);
        }

        return node;
    }

    private void Expand(Node node)
    {
        foreach (var successor in node.Successors)
        {
            successor.Edges.AddRange(EdgesTo(successor.To));
            node.Edges.AddRange(successor.Edges);
            if (successor.Jump is { Transfer.Kind: TransferKind.Call } call)
            {
                Seed(call.Transfer.ReturnAddress);
                entries.Add(new Position(call.Target));
            }
        }

        // Housekeeping such as a window spill may be needed pass after pass, so compiled code takes over again at once.
        if (Array.Exists(node.Instruction.Ops, op => op.Target is Service { IsInvisible: true }))
        {
            entries.AddRange(node.Edges.Select(edge => edge.To).Where(to => to.Pending is null));
        }

        foreach (var edge in node.Edges)
        {
            Offer(edge.To);
        }
    }

    private Edge[] EdgesTo(Position position)
    {
        if (!position.Next.IsComputed)
        {
            return [new Edge(position)];
        }

        var seenTargets = siteAt(position.Next.Address)?.Targets ?? [];
        return Array.ConvertAll(seenTargets, target => new Edge(Position.At(target)));
    }

    /// <summary>Lets compiled code take over again after an instruction that the interpreter may have to run.</summary>
    private void SeedAfter(Position position, Site site, Instruction instruction)
    {
        Seed(position.Pending is { IsComputed: false } pending ? pending.Address : instruction.NextAddress);
        Array.ForEach(site.Targets, Seed);
        foreach (var op in instruction.Ops)
        {
            if (op.Kind == OpKind.Jump && instruction.Ops[op.A] is { Kind: OpKind.Constant } target)
            {
                Seed(target.Immediate & code.Space.AddressMask);
            }
        }
    }

    private void Connect()
    {
        foreach (var edge in Nodes.SelectMany(node => node.Edges))
        {
            edge.Node = visited.GetValueOrDefault(edge.To);
            edge.Node?.Predecessors += 1;
        }

        var open = new HashSet<Node>();
        foreach (var node in entries.Select(entry => visited.GetValueOrDefault(entry)).OfType<Node>())
        {
            node.IsEntry = true;
            Measure(node, open);
        }

        // What only a position outside the region leads to can never run.
        Nodes.RemoveAll(node => node.Reach == 0);
    }

    /// <summary>Finds the edges that close cycles, and how far each node reaches without one.</summary>
    /// <remarks>It is a depth-first search, and <paramref name="open"/> holds the nodes on the way to this one.</remarks>
    private static void Measure(Node node, HashSet<Node> open)
    {
        if (node.Reach > 0)
        {
            return;
        }

        open.Add(node);
        var furthest = 0;
        foreach (var edge in node.Edges)
        {
            if (edge.Node is not { } next)
            {
                continue;
            }

            edge.IsBackward = open.Contains(next);
            if (edge.IsBackward)
            {
                // The interpreter hands a loop back at its head.
                next.IsEntry |= next.Position.Pending is null;
            }
            else
            {
                Measure(next, open);
                furthest = Math.Max(furthest, next.Reach);
            }
        }

        open.Remove(node);
        node.Reach = furthest + 1;
    }

    private sealed record Waiting(Position Position, Site Site);
}
