namespace AsmDsl.Simulation.Compiling;

/// <summary>The memory that a region was compiled from. A machine may enter the region only while its own memory is the same.</summary>
/// <remarks>
/// If the pages have never been written, it is enough that the machine still shares them with the image, because a first write to a
/// page always goes through the interpreter. Otherwise the bytes are compared, and compiled stores consult <see cref="StoreMap"/>.
/// An instruction that is known to be rewritten checks its own bits, and is no part of the footprint.
/// </remarks>
internal sealed class CodeFootprint
{
    private const int WidestStore = 8;

    private readonly List<Extent> extents;
    private readonly bool isUnwritten;

    public CodeFootprint(List<Node> nodes, AddressSpace code, bool expectsWrites)
    {
        var fixedNodes = nodes.FindAll(node => !node.IsVariable);
        fixedNodes.Sort((a, b) => a.Site.Address.CompareTo(b.Site.Address));
        var pages = ImagePagesOf(fixedNodes, code.Image);
        var mayBeWritten = expectsWrites || fixedNodes.Count < nodes.Count;
        isUnwritten = !mayBeWritten && pages.TrueForAll(page => page.IsSharedBy(code));
        extents = isUnwritten ? pages : BytesOf(fixedNodes, code.Space.CellBytes);
        if (!isUnwritten && fixedNodes.Count > 0)
        {
            StoreMapStart = fixedNodes[0].Site.Address - WidestStore;
            StoreMap = MapStores(fixedNodes, StoreMapStart);
        }
    }

    /// <summary>For each address from <see cref="StoreMapStart"/>: bit n is set if a store of n+1 cells there touches the code.</summary>
    public byte[]? StoreMap { get; }

    public ulong StoreMapStart { get; }

    public bool Matches(AddressSpace code)
    {
        foreach (var extent in extents)
        {
            var matches = isUnwritten ? extent.IsSharedBy(code) : code.Holds(extent.Start, extent.Bytes);
            if (!matches)
            {
                return false;
            }
        }

        return true;
    }

    private static List<Extent> ImagePagesOf(List<Node> nodes, ImagePages image)
    {
        var pages = new List<Extent>();
        foreach (var node in nodes)
        {
            Add(image.StartOf(node.Site.Address));
            Add(image.StartOf(node.Instruction.NextAddress - 1));
        }

        return pages;

        void Add(ulong start)
        {
            if (!pages.Exists(page => page.Start == start))
            {
                pages.Add(new Extent(start, image.PageAt(start)));
            }
        }
    }

    /// <summary>The bytes of some instructions, which are in order of address. Neighbours are joined.</summary>
    private static List<Extent> BytesOf(List<Node> nodes, int cellBytes)
    {
        var joined = new List<Extent>();

        // A delay slot is several nodes with one instruction.
        foreach (var node in nodes.DistinctBy(node => node.Instruction))
        {
            if (joined is [.., var last] && node.Site.Address == last.Start + (ulong)(last.Bytes.Length / cellBytes))
            {
                joined[^1] = last with { Bytes = [.. last.Bytes, .. node.Instruction.Bytes] };
            }
            else
            {
                joined.Add(new Extent(node.Site.Address, node.Instruction.Bytes));
            }
        }

        return joined;
    }

    private static byte[] MapStores(List<Node> nodes, ulong start)
    {
        // Pinned, because compiled code has its address as a constant.
        var end = nodes.Max(node => node.Instruction.NextAddress);
        var map = GC.AllocateArray<byte>((int)(end - start), pinned: true);
        foreach (var node in nodes)
        {
            for (var address = node.Site.Address; address < node.Instruction.NextAddress; address++)
            {
                for (var before = 0; before < WidestStore; before++)
                {
                    map[address - (ulong)before - start] |= (byte)(0xFF << before);
                }
            }
        }

        return map;
    }

    /// <summary>A page of the image, or the bytes of some instructions.</summary>
    private sealed record Extent(ulong Start, byte[] Bytes)
    {
        public bool IsSharedBy(AddressSpace code) => code.Shares(Start, Bytes);
    }
}
