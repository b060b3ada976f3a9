namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// The memory that a region was compiled from. A machine may enter the region only while its own memory is the same.
/// If the pages have never been written, that is all there is to check, because a first write to a page always goes through the interpreter.
/// </summary>
internal sealed class CodeFootprint
{
    private const int WidestStore = 8;

    private readonly List<Run> runs = [];
    private readonly bool isUnwritten;

    public CodeFootprint(List<Node> nodes, AddressSpace code, bool expectsWrites)
    {
        var fixedNodes = nodes.FindAll(node => !node.IsVariable);
        fixedNodes.Sort((a, b) => a.Site.Address.CompareTo(b.Site.Address));
        isUnwritten = !expectsWrites && nodes.TrueForAll(node => !node.IsVariable && Array.TrueForAll(PagesOf(node), IsUnwritten));
        foreach (var node in fixedNodes)
        {
            if (isUnwritten)
            {
                runs.AddRange(PagesOf(node).Where(page => page.Start != runs.LastOrDefault()?.Start));
            }
            else if (runs is [.., var last] && node.Site.Address == last.Start + (ulong)(last.Bytes.Length / code.Space.CellBytes))
            {
                runs[^1] = last with { Bytes = [.. last.Bytes, .. node.Instruction.Bytes] };
            }
            else if (node.Instruction != fixedNodes.ElementAtOrDefault(fixedNodes.IndexOf(node) - 1)?.Instruction)
            {
                runs.Add(new Run(node.Site.Address, node.Instruction.Bytes));
            }
        }

        if (!isUnwritten && fixedNodes.Count > 0)
        {
            StoreMapStart = fixedNodes[0].Site.Address - WidestStore;
            StoreMap = GC.AllocateArray<byte>((int)(fixedNodes.Max(node => node.Instruction.NextAddress) - StoreMapStart), pinned: true);
            fixedNodes.ForEach(MarkStores);
        }

        Run[] PagesOf(Node node) => [PageAt(node.Site.Address), PageAt(node.Instruction.NextAddress - 1)];

        Run PageAt(ulong address) => new(address & ~code.Image.OffsetMask, code.Image.PageAt(address & ~code.Image.OffsetMask));

        bool IsUnwritten(Run page) => code.PageOf(page.Start) == page.Bytes;
    }

    /// <summary>For each address from <see cref="StoreMapStart"/>: bit n is set if a store of n+1 cells there would touch the code.</summary>
    public byte[]? StoreMap { get; }

    public ulong StoreMapStart { get; }

    public bool Matches(AddressSpace code)
    {
        foreach (var run in runs)
        {
            if (isUnwritten ? code.PageOf(run.Start) != run.Bytes : !code.Holds(run.Start, run.Bytes))
            {
                return false;
            }
        }

        return true;
    }

    private void MarkStores(Node node)
    {
        for (var address = node.Site.Address; address < node.Instruction.NextAddress; address++)
        {
            for (var before = 0; before < WidestStore; before++)
            {
                StoreMap![address - (ulong)before - StoreMapStart] |= (byte)(0xFF << before);
            }
        }
    }

    private sealed record Run(ulong Start, byte[] Bytes);
}
